import { attend, causalFrame, type Frame } from './attention';
import { crossEntropy, embed, linear, pick, rmsNorm, swiGlu, type TracedBatch } from './operations';
import { blockName, type Shape } from './shape';
import { add, apply, type Tensor } from './tensor';

export type Parameters = Readonly<Record<string, Tensor>>;

/** The first half of a block. */
export function attention(parameters: Parameters, block: string, frame: Frame, input: Tensor): Tensor {
  const project = (name: string, from: Tensor) => linear(parameters[`${block}.self_attn.${name}_proj.weight`], from);
  const normal = rmsNorm(parameters[`${block}.input_layernorm.weight`], input);
  return add(input, project('o', attend(project('q', normal), project('k', normal), project('v', normal), frame)));
}

/** The second half of a block. */
export function feedForward(parameters: Parameters, block: string, input: Tensor): Tensor {
  const project = (name: string, from: Tensor) => linear(parameters[`${block}.mlp.${name}_proj.weight`], from);
  const normal = rmsNorm(parameters[`${block}.post_attention_layernorm.weight`], input);
  return add(input, project('down', swiGlu(project('gate', normal), project('up', normal))));
}

export function outputLayer(parameters: Parameters, input: Tensor): Tensor {
  return linear(parameters['lm_head.weight'], rmsNorm(parameters['model.norm.weight'], input));
}

/** [vocabulary, picked positions] */
export function logitsOf({ layers, width, heads }: Shape, parameters: Parameters, batch: TracedBatch): Tensor {
  const [rows, length] = batch.tokens.shape;
  const frame = causalFrame(width, heads, rows, length);
  let hidden = embed(parameters['model.embed_tokens.weight'], batch);
  for (let layer = 0; layer < layers; layer++) {
    hidden = attention(parameters, blockName(layer), frame, hidden);
    // After the last attention, no position reads another.
    if (layer === layers - 1) hidden = pick(hidden, batch);
    hidden = feedForward(parameters, blockName(layer), hidden);
  }
  return outputLayer(parameters, hidden);
}

export function meanLoss(logits: Tensor, { labels, shares }: TracedBatch): Tensor {
  return apply((losses) => losses.mul(shares.value).sum(), crossEntropy(logits, labels));
}

import { attend, causalFrame, type Frame } from './attention';
import { crossEntropy, embed, linear, pick, rmsNorm, swiGlu, type TracedBatch } from './operations';
import { blockName, type Shape } from './shape';
import { add, apply, type Tensor } from './tensor';

export type Parameters = Readonly<Record<string, Tensor>>;

/** The first half of a block. Its queries come from `input`, and its keys and values from `source`. */
function attention(parameters: Parameters, block: string, frame: Frame, input: Tensor, source = input): Tensor {
  const project = (name: string, from: Tensor) => linear(parameters[`${block}.self_attn.${name}_proj.weight`], from);
  const gain = parameters[`${block}.input_layernorm.weight`];
  const asking = rmsNorm(gain, input);
  const read = source === input ? asking : rmsNorm(gain, source);
  return add(input, project('o', attend(project('q', asking), project('k', read), project('v', read), frame)));
}

/** The second half of a block. */
function feedForward(parameters: Parameters, block: string, input: Tensor): Tensor {
  const project = (name: string, from: Tensor) => linear(parameters[`${block}.mlp.${name}_proj.weight`], from);
  const normal = rmsNorm(parameters[`${block}.post_attention_layernorm.weight`], input);
  return add(input, project('down', swiGlu(project('gate', normal), project('up', normal))));
}

export function wholeBlock(parameters: Parameters, block: string, frame: Frame, input: Tensor, source = input): Tensor {
  return feedForward(parameters, block, attention(parameters, block, frame, input, source));
}

/** One run of a model over a batch. */
export interface Pass<Sizes extends Shape = Shape> {
  readonly shape: Sizes;
  readonly parameters: Parameters;
  readonly batch: TracedBatch;
  readonly frame: Frame;
}

export function passOf<Sizes extends Shape>(shape: Sizes, parameters: Parameters, batch: TracedBatch): Pass<Sizes> {
  const [rows, length] = batch.tokens.shape;
  return { shape, parameters, batch, frame: causalFrame(shape.width, shape.heads, rows, length) };
}

/** What the block of a layer gets. */
export function hiddenBefore({ parameters, batch, frame }: Pass, layer: number): Tensor {
  let hidden = embed(parameters['model.embed_tokens.weight'], batch);
  for (let lower = 0; lower < layer; lower++) hidden = wholeBlock(parameters, blockName(lower), frame, hidden);
  return hidden;
}

/** The rest of the model, from a layer whose keys and values come from `source`. [vocabulary, picked positions] */
export function logitsFrom(pass: Pass, layer: number, input: Tensor, source = input): Tensor {
  const { shape, parameters, batch, frame } = pass;
  const block = blockName(layer);
  if (layer < shape.layers - 1) return logitsFrom(pass, layer + 1, wholeBlock(parameters, block, frame, input, source));
  // After the last attention, no position reads another.
  const hidden = feedForward(parameters, block, pick(attention(parameters, block, frame, input, source), batch));
  return linear(parameters['lm_head.weight'], rmsNorm(parameters['model.norm.weight'], hidden));
}

export function logitsOf(shape: Shape, parameters: Parameters, batch: TracedBatch): Tensor {
  const pass = passOf(shape, parameters, batch);
  return logitsFrom(pass, 0, hiddenBefore(pass, 0));
}

export function meanLoss(logits: Tensor, { labels, shares }: TracedBatch): Tensor {
  return apply((losses) => losses.mul(shares.value).sum(), crossEntropy(logits, labels));
}

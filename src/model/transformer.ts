/**
 * The model: a causal transformer in Llama's layout (Touvron et al., 2023), with the weights' names of Transformers.
 * Its shape may put another mixer in the place of attention, and add Canon layers.
 */
import { type AttentionInputs, attend, CAUSAL, causalWindow, type Reach, rotate } from './operations/attention';
import { convolve } from './operations/convolution';
import { deltaRule } from './operations/delta';
import { add, sigmoid, swiGlu } from './operations/elementwise';
import { constantRow } from './operations/inputs';
import { embed, gather, headNorm, linear, rmsNorm } from './operations/layers';
import type { Pass } from './pass';
import { blockName, type MixerName } from './shape';
import type { Tensor } from './tape';

/** How a block's attention may differ from causal self-attention with rotary positions. */
export interface BlockOptions {
  /** The keys and values come from this, in place of the block's input. */
  readonly source?: Tensor;
  readonly reach?: Reach;
  readonly isRotary?: boolean;
}

function projection(pass: Pass, name: string, input: Tensor): Tensor {
  const output = linear(pass.weight(name), input);
  return pass.adapt?.(pass, name, input, output) ?? output;
}

/** A Canon layer, in a model that has them. */
function canon({ shape, weight, batch }: Pass, name: string, input: Tensor): Tensor {
  return shape.convolution ? convolve(weight(`${name}_canon.weight`), input, batch) : input;
}

interface MixerInputs extends AttentionInputs, BlockOptions {
  /** The name that the mixer's weights start with. */
  readonly module: string;
  /** What the queries were made from. */
  readonly input: Tensor;
}

/** The ways in which the positions of a row read each other. */
const MIXERS: Record<MixerName, (pass: Pass, inputs: MixerInputs) => Tensor> = {
  attention({ shape, batch, angles }, { query, key, value, ...options }) {
    const { reach = shape.window ? causalWindow(shape.window) : CAUSAL, isRotary = true } = options;
    const placed = (features: Tensor) => (isRotary ? rotate(features, angles, batch) : features);
    return attend({ query: placed(query), key: placed(key), value }, shape.heads, batch, reach);
  },
  delta(pass, { query, key, value, module, input }) {
    const gain = pass.weight(`${module}.o_norm.weight`);
    const unit = constantRow(pass.tape, gain.columns, 1 / Math.sqrt(gain.columns));
    const gate = sigmoid(projection(pass, `${module}.b_proj.weight`, input));
    const features = { query: headNorm(unit, query), key: headNorm(unit, key), value, gate };
    return headNorm(gain, deltaRule(features, pass.batch));
  },
};

function mixing(pass: Pass, block: string, input: Tensor, options: BlockOptions): Tensor {
  const module = `${block}.self_attn`;
  const project = (name: string, from: Tensor) => projection(pass, `${module}.${name}_proj.weight`, from);
  const featuresOf = (name: string, from: Tensor) => canon(pass, `${module}.${name}`, project(name, from));
  const gain = pass.weight(`${block}.input_layernorm.weight`);

  const asking = canon(pass, `${module}.input`, rmsNorm(gain, input));
  const read = options.source ? rmsNorm(gain, options.source) : asking;
  const features = { query: featuresOf('q', asking), key: featuresOf('k', read), value: featuresOf('v', read) };
  const mix = MIXERS[pass.shape.mixer ?? 'attention'];
  return add(input, project('o', mix(pass, { ...features, ...options, module, input: asking })));
}

/** It gives only the positions that `pick` keeps. A Canon layer reads their neighbours, so it comes before the picking. */
function feedForward(pass: Pass, block: string, input: Tensor, pick = (state: Tensor) => state): Tensor {
  const project = (name: string, from: Tensor) => projection(pass, `${block}.mlp.${name}_proj.weight`, from);
  const gain = pass.weight(`${block}.post_attention_layernorm.weight`);
  const picked = pick(input);
  const normal = pass.shape.convolution
    ? pick(canon(pass, `${block}.mlp.input`, rmsNorm(gain, input)))
    : rmsNorm(gain, picked);
  return add(picked, project('down', swiGlu(project('gate', normal), project('up', normal))));
}

export function wholeBlock(pass: Pass, block: string, input: Tensor, options: BlockOptions = {}): Tensor {
  return feedForward(pass, block, mixing(pass, block, input, options));
}

const entering = ({ intervene }: Pass, layer: number, state: Tensor): Tensor => intervene?.(state, layer) ?? state;

/** Blank rows list no answers, so their cost always has the room that picking the answers out would take. */
function onlyAnswers({ batch }: Pass, state: Tensor): Tensor {
  const { answerPositions, answers, positions } = batch;
  return answerPositions.length === positions ? state : gather(state, answerPositions, answers);
}

/** The state that enters a layer. */
export function stateBefore(pass: Pass, layer: number): Tensor {
  const { batch, weight } = pass;
  const state =
    layer === 0
      ? embed(weight('model.embed_tokens.weight'), batch)
      : wholeBlock(pass, blockName(layer - 1), stateBefore(pass, layer - 1));
  return entering(pass, layer, state);
}

/** The rest of the model from a layer on, which gives the logits of each answer. The options are that layer's. */
export function logitsFrom(pass: Pass, layer: number, input: Tensor, options: BlockOptions = {}): Tensor {
  const { shape, weight, intervene } = pass;
  const output = (state: Tensor) => linear(weight('lm_head.weight'), rmsNorm(weight('model.norm.weight'), state));
  if (layer === shape.layers) return output(onlyAnswers(pass, input));

  const block = blockName(layer);
  const mixed = mixing(pass, block, input, options);
  // No later layer reads the other positions, so only the answers go on, unless the states are watched.
  if (layer === shape.layers - 1 && !intervene)
    return output(feedForward(pass, block, mixed, (state) => onlyAnswers(pass, state)));
  return logitsFrom(pass, layer + 1, entering(pass, layer + 1, feedForward(pass, block, mixed)));
}

export const logitsOf = (pass: Pass): Tensor => logitsFrom(pass, 0, stateBefore(pass, 0));

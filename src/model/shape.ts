/** The sizes of the plain model, and the names and dimensions of its weights. */
import { InputError } from '../engine/settings/problem';

export type MixerName = 'attention' | 'delta';

export interface Shape {
  readonly vocabSize: number;
  readonly layers: number;
  readonly width: number;
  readonly heads: number;
  /** By default, attention. */
  readonly mixer?: MixerName;
  /** Whether the blocks have Canon layers. */
  readonly convolution?: boolean;
  /** How many of the latest tokens attention reads. By default, or at 0, it reads the whole row. */
  readonly window?: number;
}

export const NORM_EPSILON = 1e-5;
export const ROTARY_BASE = 10_000;
/** A Canon layer reads this many tokens, its own among them. */
export const CANON_TAPS = 4;

export const feedForwardWidth = ({ width }: Shape): number => 2 * width;

export function checkShape({ vocabSize, layers, width, heads }: Shape): void {
  for (const [name, value] of Object.entries({ vocabSize, layers, width, heads })) {
    if (!Number.isInteger(value) || value < 1) throw new RangeError(`${name} must be 1 or more, not ${value}.`);
  }
  if (width % (2 * heads) === 0) return;
  throw new InputError({
    cause: `A width of ${width} does not give each of ${heads} heads an even number of features, which rotary positions need.`,
    fix: `Use a width that is a multiple of ${2 * heads}, or change the number of heads.`,
  });
}

/** The dimensions of each parameter, by name. A matrix is [outputs, inputs]. */
export type WeightLayout = Readonly<Record<string, readonly number[]>>;

export const blockName = (layer: number): string => `model.layers.${layer}`;

const CANON_PLACES = ['self_attn.input', 'self_attn.q', 'self_attn.k', 'self_attn.v', 'mlp.input'];

export function blockLayout(shape: Shape, block: string): WeightLayout {
  const { width, heads, mixer, convolution } = shape;
  const hidden = feedForwardWidth(shape);
  return {
    [`${block}.input_layernorm.weight`]: [width],
    [`${block}.self_attn.q_proj.weight`]: [width, width],
    [`${block}.self_attn.k_proj.weight`]: [width, width],
    [`${block}.self_attn.v_proj.weight`]: [width, width],
    [`${block}.self_attn.o_proj.weight`]: [width, width],
    [`${block}.post_attention_layernorm.weight`]: [width],
    [`${block}.mlp.gate_proj.weight`]: [hidden, width],
    [`${block}.mlp.up_proj.weight`]: [hidden, width],
    [`${block}.mlp.down_proj.weight`]: [width, hidden],
    ...(mixer === 'delta' && {
      [`${block}.self_attn.b_proj.weight`]: [heads, width],
      [`${block}.self_attn.o_norm.weight`]: [width / heads],
    }),
    ...(convolution &&
      Object.fromEntries(CANON_PLACES.map((place) => [`${block}.${place}_canon.weight`, [CANON_TAPS, width]]))),
  };
}

/** The names and dimensions are those of Transformers' `LlamaForCausalLM`, with more for the delta rule and Canon layers. */
export function weightLayoutOf(shape: Shape): WeightLayout {
  const { vocabSize, layers, width } = shape;
  return Object.assign(
    { 'model.embed_tokens.weight': [vocabSize, width] },
    ...Array.from({ length: layers }, (_, layer) => blockLayout(shape, blockName(layer))),
    { 'model.norm.weight': [width], 'lm_head.weight': [vocabSize, width] },
  );
}

export const sizeOf = (dimensions: readonly number[]): number => dimensions.reduce((size, side) => size * side, 1);

export const countIn = (layout: WeightLayout): number =>
  Object.values(layout).reduce((count, dimensions) => count + sizeOf(dimensions), 0);

export const parameterCount = (shape: Shape): number => countIn(weightLayoutOf(shape));

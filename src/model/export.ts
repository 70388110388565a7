/** A trained model in the files that Transformers reads. */
import type { FreeShape } from './free/shape';
import { CANON_TAPS, feedForwardWidth, NORM_EPSILON, ROTARY_BASE, type Shape, type WeightLayout } from './shape';
import { checkWeights, mapValues, type Weights } from './weights';

export interface TokenSettings {
  readonly bos?: number | null;
  /** Generation stops at this token, or at any of these. */
  readonly eos?: number | readonly number[] | null;
  readonly pad?: number | null;
  /** The longest row that the model was trained on. */
  readonly maxLength: number;
}

function llamaConfig(shape: Shape, { bos, eos, pad, maxLength }: TokenSettings): Record<string, unknown> {
  return {
    architectures: ['LlamaForCausalLM'],
    model_type: 'llama',
    vocab_size: shape.vocabSize,
    hidden_size: shape.width,
    intermediate_size: feedForwardWidth(shape),
    num_hidden_layers: shape.layers,
    num_attention_heads: shape.heads,
    num_key_value_heads: shape.heads,
    head_dim: shape.width / shape.heads,
    hidden_act: 'silu',
    max_position_embeddings: maxLength,
    rms_norm_eps: NORM_EPSILON,
    rope_theta: ROTARY_BASE,
    attention_bias: false,
    mlp_bias: false,
    tie_word_embeddings: false,
    bos_token_id: bos ?? null,
    eos_token_id: eos ?? null,
    pad_token_id: pad ?? null,
    dtype: 'float32',
    // ROME and MEMIT read these sizes under GPT-2's names.
    n_embd: shape.width,
    n_layer: shape.layers,
    n_positions: maxLength,
  };
}

/** Whether Transformers has a class for the model. Any other is saved with a PyTorch module of its own. */
export const hasTransformersClass = ({ mixer = 'attention', convolution }: Shape): boolean =>
  mixer === 'attention' && !convolution;

/** The content of `config.json`. A Llama whose attention has a window is a Mistral. */
export function plainConfig(shape: Shape, tokens: TokenSettings): Record<string, unknown> {
  const { mixer = 'attention', convolution = false, window } = shape;
  const llama = llamaConfig(shape, tokens);
  if (hasTransformersClass(shape))
    return window
      ? { ...llama, architectures: ['MistralForCausalLM'], model_type: 'mistral', sliding_window: window }
      : llama;
  const { architectures, ...sizes } = llama;
  const canon_taps = convolution ? CANON_TAPS : 0;
  return { ...sizes, model_type: 'tokenloom_mixer', mixer, canon_taps, sliding_window: window || null };
}

/** Transformers has no such architecture. Under a name of its own it refuses the folder, and loads no half of a model. */
export function freeConfig(shape: FreeShape, tokens: TokenSettings): Record<string, unknown> {
  const { architectures, ...sizes } = llamaConfig(shape, tokens);
  return {
    ...sizes,
    model_type: 'tokenloom_free_transformer',
    latent_dim: shape.bits,
    encoder: shape.encoder,
    injection: shape.injection,
    num_injection_levels: shape.levels,
  };
}

/** `model.safetensors`: the header's length in 8 bytes, a JSON header padded to a multiple of 8, and the numbers. */
export function safetensorsOf(layout: WeightLayout, weights: Weights): Uint8Array<ArrayBuffer> {
  checkWeights(layout, weights);
  let size = 0;
  const entries = mapValues(layout, (dimensions, name) => {
    const start = size;
    size += weights[name].byteLength;
    return { dtype: 'F32', shape: dimensions, data_offsets: [start, size] };
  });
  const json = JSON.stringify({ __metadata__: { format: 'pt' }, ...entries });
  const header = new TextEncoder().encode(json.padEnd(Math.ceil(json.length / 8) * 8));

  const bytes = new Uint8Array(8 + header.length + size);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(header.length), true);
  bytes.set(header, 8);
  for (const [name, { data_offsets }] of Object.entries(entries)) {
    new Float32Array(bytes.buffer, 8 + header.length + data_offsets[0]).set(weights[name]);
  }
  return bytes;
}

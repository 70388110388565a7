/** Attention and its rotary positions. The kernels take one row of the batch at a time, so no row reads another. */
import { cos, exp, log } from '../../engine/random/portable-math';
import { addressIn } from '../addresses';
import type { PackedRows, RowSpan } from '../batch';
import { ROTARY_BASE } from '../shape';
import type { Tape, Tensor } from '../tape';

/** The kernel takes this many queries at a time. */
const BLOCK = 32;
/** The softmax of one query and key takes about as long as this many operations of a product. */
const FLOPS_OF_A_SHARE = 60;

/** How many places before and after its own a query reads, in a row of some length. */
export type Reach = (length: number) => readonly [behind: number, ahead: number];

export const CAUSAL: Reach = (length) => [length, 0];
/** A query reads the last `size` keys, its own among them. */
export const causalWindow =
  (size: number): Reach =>
  (length) => [Math.min(length, size - 1), 0];
export const WHOLE_ROW: Reach = (length) => [length, length];

/** For each position, the cosines of the angles of a head's pairs of features, and then their sines. */
export function rotaryAngles(tape: Tape, length: number, headWidth: number): Tensor {
  const pairs = headWidth / 2;
  return tape.record({
    inputs: [],
    rows: length,
    columns: headWidth,
    forward(arena, output) {
      const values = arena.valuesOf(output);
      for (let pair = 0; pair < pairs; pair++) {
        const turn = exp((-pair / pairs) * log(ROTARY_BASE));
        const [turnCosine, turnSine] = [cos(turn), cos(Math.PI / 2 - turn)];
        let [cosine, sine] = [1, 0];
        for (let at = pair; at < values.length; at += headWidth) {
          values[at] = cosine;
          values[at + pairs] = sine;
          [cosine, sine] = [cosine * turnCosine - sine * turnSine, sine * turnCosine + cosine * turnSine];
        }
      }
    },
  });
}

/** Turns each pair of features of each head by its angle for the position. */
export function rotate(input: Tensor, angles: Tensor, { spans }: PackedRows): Tensor {
  const { tape, rows, columns } = input;
  const [heads, headWidth] = [columns / angles.columns, angles.columns];
  return tape.record({
    inputs: [input],
    rows,
    columns,
    forward({ kernels }, output) {
      for (const span of spans) {
        const at = (address: number) => addressIn(address, input, span);
        kernels.rotate(at(output.address), at(input.address), angles.address, span.length, heads, headWidth);
      }
    },
    backward({ kernels }, output) {
      for (const span of spans) {
        const at = (address: number) => addressIn(address, input, span);
        kernels.rotateBackward(at(output.gradient), at(input.gradient), angles.address, span.length, heads, headWidth);
      }
    },
  });
}

export interface AttentionInputs {
  readonly query: Tensor;
  readonly key: Tensor;
  readonly value: Tensor;
}

/** softmax(q kᵀ / √d) v for each head, over the keys within reach. */
export function attend({ query, key, value }: AttentionInputs, heads: number, batch: PackedRows, reach: Reach): Tensor {
  const { tape, rows, columns } = query;
  const isLearned = [query, key, value].some(({ gradient }) => gradient !== 0);
  const block = tape.reserve(BLOCK * batch.longest);
  const keptShares = tape.reserve(isLearned ? rows * heads * batch.longest : 0);
  const sharesOf = ({ start }: RowSpan) => (isLearned ? keptShares + 4 * start * heads * batch.longest : block);
  const sizesOf = ({ length }: RowSpan) => [length, heads, columns / heads, ...reach(length)];
  const [behind, ahead] = reach(batch.longest);
  const meanKeys = Math.min(batch.longest, (behind + ahead + BLOCK) / 2);
  return tape.record({
    inputs: [query, key, value],
    rows,
    columns,
    flops: rows * meanKeys * (4 * columns + FLOPS_OF_A_SHARE * heads),
    forward({ kernels }, output) {
      for (const span of batch.spans) {
        const addresses = [output, query, key, value].map(({ address }) => addressIn(address, query, span));
        kernels.attend(...addresses, sharesOf(span), ...sizesOf(span), Number(isLearned));
      }
    },
    backward({ kernels }, output) {
      const starts = [output.gradient, ...[query, key, value].flatMap(({ address, gradient }) => [address, gradient])];
      for (const span of batch.spans) {
        const addresses = starts.map((address) => addressIn(address, query, span));
        kernels.attendBackward(...addresses, sharesOf(span), block, ...sizesOf(span));
      }
    },
  });
}

/** The delta rule, a recurrent mixer that keeps a matrix for each head in place of all earlier keys and values. */
import { addressIn, elementsOf } from '../addresses';
import type { PackedRows, RowSpan } from '../batch';
import type { Tensor } from '../tape';
import type { AttentionInputs } from './attention';

/** An entry of a head's matrix takes, at each position, about as long as this many operations of a product. */
const FLOPS_OF_AN_ENTRY = 16;
/** The kernels take four columns of a matrix at a time. They keep two such strips, and may read three rows past them. */
const floatsOfStrips = (headWidth: number): number => 4 * (2 * headWidth + 3);

export interface DeltaInputs extends AttentionInputs {
  /** A number from 0 to 1 for each head. */
  readonly gate: Tensor;
}

/**
 * For each head, S becomes (I - b k kᵀ) S + b k vᵀ at each position, and the result is Sᵀ q. The rate b is twice the
 * gate, so with a unit key the eigenvalue 1 - b can be negative, which parity needs (Grazzi et al., 2025).
 */
export function deltaRule({ query, key, value, gate }: DeltaInputs, { spans }: PackedRows): Tensor {
  const { tape, rows, columns } = query;
  const heads = gate.columns;
  const headWidth = columns / heads;
  const errors = tape.reserve(elementsOf(value));
  const strips = tape.reserve(floatsOfStrips(headWidth));
  /** Calls a kernel for each head of each row, with the addresses of that head's first features and gate. */
  const forEachHead = (kernel: (...values: number[]) => void, features: number[], gates: number[]): void => {
    const startOf = (matrix: Tensor, span: RowSpan, head: number) => (address: number) =>
      address && addressIn(address, matrix, span) + (4 * head * matrix.columns) / heads;
    for (const span of spans) {
      for (let head = 0; head < heads; head++) {
        const addresses = [...features.map(startOf(query, span, head)), ...gates.map(startOf(gate, span, head))];
        kernel(...addresses, strips, span.length, heads, headWidth);
      }
    }
  };
  return tape.record({
    inputs: [query, key, value, gate],
    rows,
    columns,
    flops: FLOPS_OF_AN_ENTRY * rows * columns * headWidth,
    forward({ kernels }, output) {
      const features = [output.address, errors, query.address, key.address, value.address];
      forEachHead(kernels.deltaRule, features, [gate.address]);
    },
    backward({ kernels }, output) {
      const features = [
        output.gradient,
        errors,
        query.address,
        query.gradient,
        key.address,
        key.gradient,
        value.gradient,
      ];
      forEachHead(kernels.deltaRuleBackward, features, [gate.address, gate.gradient]);
    },
  });
}

/** The Canon layer (Allen-Zhu, 2025), which lets each position see its nearest neighbours without attention. */
import { addressIn } from '../addresses';
import type { PackedRows } from '../batch';
import type { Tensor } from '../tape';

/** A tap of one feature takes about as long as this many operations of a product. */
const FLOPS_OF_A_TAP = 6;

/** The input plus its causal depthwise convolution within each row. The weight is taps × features. */
export function convolve(weight: Tensor, input: Tensor, { spans }: PackedRows): Tensor {
  const { tape, rows, columns } = input;
  return tape.record({
    inputs: [weight, input],
    rows,
    columns,
    flops: FLOPS_OF_A_TAP * weight.rows * rows * columns,
    forward({ kernels }, output) {
      for (const span of spans) {
        const addresses = [output.address, input.address].map((address) => addressIn(address, input, span));
        kernels.convolve(...addresses, weight.address, span.length, columns, weight.rows);
      }
    },
    backward({ kernels }, output) {
      const starts = [output.gradient, input.address, input.gradient];
      for (const span of spans) {
        const addresses = starts.map((address) => addressIn(address, input, span));
        kernels.convolveBackward(...addresses, weight.address, weight.gradient, span.length, columns, weight.rows);
      }
    },
  });
}

/** The operations that have weights. */
import type { PackedRows } from '../batch';
import { NORM_EPSILON } from '../shape';
import type { Tensor } from '../tape';
import { integers } from './inputs';

/** The weight is outputs × inputs. */
export function linear(weight: Tensor, input: Tensor): Tensor {
  if (input.repeats) return repeatRows(linear(weight, input.repeats.distinct), input.repeats.indexes, input.rows);
  const sizes = [input.rows, weight.columns, weight.rows];
  return input.tape.record({
    inputs: [weight, input],
    rows: input.rows,
    columns: weight.rows,
    flops: 2 * input.rows * weight.columns * weight.rows,
    forward: ({ kernels }, output) => kernels.linear(output.address, input.address, weight.address, ...sizes),
    backward: ({ kernels }, output) =>
      kernels.linearBackward(output.gradient, input.address, input.gradient, weight.address, weight.gradient, ...sizes),
  });
}

export function rmsNorm(gain: Tensor, input: Tensor): Tensor {
  if (input.repeats) return repeatRows(rmsNorm(gain, input.repeats.distinct), input.repeats.indexes, input.rows);
  const { tape, rows, columns } = input;
  const scales = tape.reserve(rows);
  return tape.record({
    inputs: [gain, input],
    rows,
    columns,
    forward: ({ kernels }, output) =>
      kernels.rmsNorm(output.address, scales, input.address, gain.address, rows, columns, NORM_EPSILON),
    backward: ({ kernels }, { gradient }) =>
      kernels.rmsNormBackward(
        gradient,
        scales,
        input.address,
        input.gradient,
        gain.address,
        gain.gradient,
        rows,
        columns,
      ),
  });
}

/** The same values, read as a matrix with another number of columns. */
function withColumns({ tape, address, gradient, ...sizes }: Tensor, columns: number): Tensor {
  return { tape, address, gradient, rows: (sizes.rows * sizes.columns) / columns, columns };
}

/** Normalises the features of each head apart. The gain has a head's width, and all heads share it. */
export function headNorm(gain: Tensor, input: Tensor): Tensor {
  return withColumns(rmsNorm(gain, withColumns(input, gain.columns)), input.columns);
}

/** Takes `count` rows of a table by their indexes. An index of -1 gives a row of zeros. */
export function gather(table: Tensor, indexes: readonly number[], count: number): Tensor {
  const { tape, columns } = table;
  const { address } = integers(tape, indexes, count);
  return tape.record({
    inputs: [table],
    rows: count,
    columns,
    forward: ({ kernels }, output) => kernels.gather(output.address, table.address, address, count, columns),
    backward: ({ kernels }, output) => kernels.gatherBackward(output.gradient, table.gradient, address, count, columns),
  });
}

/** The same as `gather`, for a tensor of few rows. A norm or a linear layer that follows works on those few. */
export function repeatRows(distinct: Tensor, indexes: readonly number[], count: number): Tensor {
  return { ...gather(distinct, indexes, count), repeats: { distinct, indexes } };
}

/** Each position's row of a table of tokens. A batch repeats its tokens, which saves most of the first projections. */
export function embed(table: Tensor, { distinctTokens, tokenSlots, positions }: PackedRows): Tensor {
  // Blank rows have no tokens, and are given room for as many different ones as there could be.
  const count = distinctTokens.length || Math.min(table.rows, positions);
  return repeatRows(gather(table, distinctTokens, count), tokenSlots, positions);
}

/** The operations that bring numbers from outside onto a tape. */
import type { Tape, Tensor } from '../tape';

/** A column of integers. Its length is given apart from them, because blank rows have sizes but no content. */
export function integers(tape: Tape, values: readonly number[], count: number): Tensor {
  return tape.record({
    inputs: [],
    rows: count,
    columns: 1,
    forward: (arena, output) => arena.integersOf(output).set(values),
  });
}

/** One row that has the same number in every column. */
export function constantRow(tape: Tape, columns: number, value: number): Tensor {
  return tape.record({ inputs: [], rows: 1, columns, forward: (arena, output) => arena.valuesOf(output).fill(value) });
}

/** Writes rows of zeros with a 1 at each row's choice. */
export function writeOneHot(values: Float32Array, columns: number, choiceOf: (row: number) => number): void {
  values.fill(0);
  for (let row = 0; row * columns < values.length; row++) values[row * columns + choiceOf(row)] = 1;
}

export function oneHot(tape: Tape, rows: number, columns: number, choiceOf: (row: number) => number): Tensor {
  return tape.record({
    inputs: [],
    rows,
    columns,
    forward: (arena, output) => writeOneHot(arena.valuesOf(output), columns, choiceOf),
  });
}

/** The input with other values in some rows, by their index. The result has no gradient. */
export function replaceRows(input: Tensor, replacements: ReadonlyMap<number, Float32Array>): Tensor {
  const { tape, rows, columns } = input;
  return tape.record({
    inputs: [],
    rows,
    columns,
    forward(arena, output) {
      const values = arena.valuesOf(output);
      values.set(arena.valuesOf(input));
      for (const [row, replacement] of replacements) values.set(replacement, row * columns);
    },
  });
}

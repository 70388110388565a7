/** Leaves out a last row that only sums up the others. */
import { sumOf } from '../../arithmetic/sum';
import type { Choices } from '../../reading/choices';
import { isMissing } from '../../reading/columns';
import type { GridRow } from '../../reading/grids/grid';
import { problemAt, type Reading, skip } from '../../reading/reading';
import { isNumber } from './cell-shapes';

const TOTAL = /^((grand |sub)?totals?|gesamt|summe|totaal|totale)( ?\(.*\))?:?$/i;
const MAYBE_TOTAL = /^(|sum|all|overall):?$/i;

function addsUp(total: string, above: readonly string[]): boolean {
  const values = above.filter((cell) => cell !== '' && !isMissing(cell));
  return [/,/g, /\./g].some((grouping) => {
    const read = (cell: string): number => Number(cell.replace(grouping, '').replace(',', '.'));
    const sum = sumOf(values, (cell) => read(cell));
    return values.every(isNumber) ? Math.abs(sum - read(total)) <= 1e-3 * Math.abs(sum) : read(total) === values.length;
  });
}

/**
 * Drops a last row of totals. A row counts as one if its label says so, its other cells are numbers, and at least one
 * of them is the sum of its column.
 */
export function withoutTotals(rows: readonly GridRow[], choices: Choices, reading: Reading): readonly GridRow[] {
  const last = rows.at(-1);
  if (!last || rows.length < 2) return rows;
  const above = rows.slice(0, -1);
  const isWord = (cell: string): boolean => cell !== '' && !isMissing(cell) && !isNumber(cell);
  const [label = '', ...otherWords] = last.cells.filter(isWord);
  const isNamed = otherWords.length === 0 && TOTAL.test(label);
  const mayBe = otherWords.length === 0 && MAYBE_TOTAL.test(label) && above.length > 1 && !isNumber(last.cells[0]);
  if (choices.totals === undefined && !isNamed && !mayBe) return rows;

  const sums = last.cells.flatMap((cell, column) => (column > 0 && isNumber(cell) ? [column] : []));
  const isSum = sums.some((column) =>
    addsUp(
      last.cells[column],
      above.map(({ cells }) => cells[column]),
    ),
  );
  if (choices.totals === undefined && !isNamed && !isSum) return rows;
  reading.found.totals = choices.totals ?? (isSum || sums.length === 0 ? 'yes' : undefined);
  if (reading.found.totals === undefined) {
    const fix = 'Add --totals yes to skip it, or --totals no to keep it.';
    throw problemAt('Row', last.row, 'this is named like a row of totals, but does not add up', fix, 'totals');
  }
  if (reading.found.totals === 'no') return rows;
  skip(reading, { unit: 'row', detail: 'of totals', undo: 'To keep it, add --totals no.' }, `row ${last.row}`);
  return above;
}

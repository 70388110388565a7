/**
 * A table whose columns are marked by runs of dashes, as tabulate and SQLite print it. The dashes say where each column
 * is, so a cell may be empty or have spaces in it.
 */
import { type Reading, skip } from '../reading';
import type { Grid, GridRow } from './grid';

/** Matches a line of several runs of dashes or equals signs, as the first or the second line of the text. */
const TOP_RULE = /^(?:[^\n]*\n)?? *([-=]{2,}(?: +[-=]{2,})+) *(?:\r?\n|$)/;
const COMMENT = /^(#+ |```)/;

/** The cells of a line, or undefined if it has text between the columns. The last cell may overflow its column. */
function cellsOf(line: string, runs: readonly RegExpExecArray[]): string[] | undefined {
  const cells: string[] = [];
  let end = 0;
  for (const run of runs) {
    if (line.slice(end, run.index).trim() !== '') return undefined;
    end = run === runs.at(-1) ? line.length : run.index + run[0].length;
    cells.push(line.slice(run.index, end));
  }
  return cells;
}

/**
 * The grid, or undefined if the text has no such line of dashes or its rows do not keep to the columns. It is also
 * undefined if every line has one word for each column, since spaces then separate the cells however they are aligned.
 */
export function alignedGrid(text: string, reading: Reading): Grid | undefined {
  const dashes = TOP_RULE.exec(text)?.[1];
  if (dashes === undefined || text.includes('\t')) return undefined;
  const lines = text.split(/\r?\n/);
  const ruleRows = new Set(lines.flatMap((line, place) => (line.trim() === dashes ? [place + 1] : [])));
  const [firstRule] = ruleRows;
  const runs = [...lines[firstRule - 1].matchAll(/\S+/g)];
  if (lines.every((line) => line.trim() === '' || line.trim().split(/ +/).length === runs.length)) return undefined;

  const rows: GridRow[] = [];
  for (const [place, line] of lines.entries()) {
    if (ruleRows.has(place + 1) || line.trim() === '') continue;
    const cells = COMMENT.test(line) && rows.length > 0 ? undefined : cellsOf(line, runs);
    if (!cells) return undefined;
    rows.push({ row: place + 1, cells });
  }
  // A title above the dashes fills only the first column, and is no header.
  const [first] = rows;
  if (rows.length < 2 || first.cells.slice(1).join('').trim() === '') return undefined;
  reading.format.push('text in aligned columns');
  skip(reading, { unit: 'line', detail: 'of dashes' }, `row ${firstRule}`, ruleRows.size);
  return { rows, hasHeader: ruleRows.has(first.row + 1) || undefined };
}

/** A whole file as rows of text cells, whichever format it came in. */
import { formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';

const MAX_CELLS = 20_000_000;

export interface GridRow {
  /** As a spreadsheet numbers it. */
  readonly row: number;
  readonly cells: readonly string[];
}

export interface Grid {
  readonly rows: readonly GridRow[];
  /** The columns' names, in a format that keeps them apart from the rows. */
  readonly names?: readonly string[];
  /** Columns with lists or objects in them, which are no labels. */
  readonly nested?: ReadonlySet<number>;
  /** Whether the first two rows both start with a quote. */
  readonly startsQuoted?: boolean;
  /** The cells of a comment just above the rows, where `numpy.savetxt` puts its header. */
  readonly lastComment?: GridRow;
}

export function checkCells(cells: number): void {
  if (cells > MAX_CELLS)
    throw new InputError({
      cause: `The table has more than ${formatCount(MAX_CELLS)} cells.`,
      fix: 'Give a part of it.',
    });
}

/** A typed value as the text that a CSV would have for it. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (!(value instanceof Date)) return typeof value === 'object' ? '[…]' : String(value);
  // Spreadsheets keep times as fractions of a day, which can be a millisecond off.
  const rounded = new Date(Math.round(value.getTime() / 1000) * 1000).toJSON() ?? '';
  return rounded.replace(/(T00:00:00)?\.000Z$/, '').replace('T', ' ');
}

/** One column for each key, in order of first appearance. */
export function gridOfRecords(records: readonly { row: number; entries: readonly [string, unknown][] }[]): Grid {
  const places = new Map<string, number>();
  const nested = new Set<number>();
  const rows = records.map(({ row, entries }) => {
    const cells: string[] = [];
    for (const [key, value] of entries) {
      const place = places.get(key) ?? places.size;
      places.set(key, place);
      if (typeof value === 'object' && value !== null && !(value instanceof Date)) nested.add(place);
      cells[place] = cellText(value);
    }
    checkCells(records.length * places.size);
    return { row, cells: Array.from(cells, (cell) => cell ?? '') };
  });
  return { rows, names: [...places.keys()], nested };
}

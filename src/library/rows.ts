/** Reads the rows of a split as plain lists. */
import { labelsOf } from '../engine/formats/rows/token-split';
import { InputError } from '../engine/settings/problem';
import { type DesignContents, sweepHasNoRows } from './loaded-design';
import type { RowRange, TokenRow } from './types';

const PLAIN_SPLITS = ['train', 'val', 'test'];

/** `Array.from` does the same through an iterator, which takes several times as long. */
export function plainListOf(ids: Int32Array): number[] {
  const list = new Array<number>(ids.length);
  for (let place = 0; place < ids.length; place++) list[place] = ids[place];
  return list;
}

/** The first row of a range and the one after its last, neither of which is past the end. */
export function boundsOf(range: RowRange, rows: number): [from: number, to: number] {
  if (typeof range !== 'object' || range === null || Object.keys(range).some((key) => key !== 'from' && key !== 'to'))
    throw new InputError({ cause: 'This is not a range of rows.', fix: 'Give one such as { from: 0, to: 100 }.' });
  const { from = 0, to = rows } = range;
  for (const [field, index] of Object.entries({ from, to })) {
    if ((Number.isInteger(index) && index >= 0) || index === Infinity) continue;
    const shown = typeof index === 'number' ? index : `A value of the type ${typeof index}`;
    throw new InputError({ field, cause: `${shown} is not the index of a row.`, fix: 'Use a whole number from 0.' });
  }
  const end = Math.min(to, rows);
  return [Math.min(from, end), end];
}

export function rowsOf({ splits }: DesignContents, name: string, range: RowRange): AsyncIterable<TokenRow> {
  if (!splits) throw sweepHasNoRows();
  const split = splits.find((one) => one.name === name);
  // Every design has the plain splits, if only with no rows.
  if (!split && !PLAIN_SPLITS.includes(name)) {
    const names = splits.map((one) => one.name).join(', ');
    throw new InputError({ cause: `There is no split ${name}.`, fix: `Use ${names}.` });
  }
  const [from, to] = boundsOf(range, split?.rows ?? 0);
  return {
    async *[Symbol.asyncIterator]() {
      if (!split) return;
      let index = from;
      for await (const batch of split.batches(from, to)) {
        for (let row = 0; row < batch.rows; row++, index++) {
          const tokens = plainListOf(batch.tokensOf(row));
          yield split.labelled ? { index, tokens, labels: plainListOf(labelsOf(batch, row)) } : { index, tokens };
        }
      }
    },
  };
}

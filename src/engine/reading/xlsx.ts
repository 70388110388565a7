/** One sheet of an Excel workbook. This module is loaded only when one is opened. */
import readWorkbook from 'read-excel-file/universal';
import { InputError, messageOf, quote } from '../settings/problem';
import { type Folder, readWhole } from './archive';
import { type Choices, OpenChoice } from './choices';
import { cellText, checkCells, type Grid } from './grid';
import { type Reading, skip } from './reading';
import { bytesOf, type Source } from './source';
import { checkSize, type Limit } from './unpack';

const FILLED_CELL = /<(?:\w+:)?c\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!\/)>/g;

/** The library fills each sheet to a rectangle, which one cell in a far corner would make huge. */
async function checkExtent(folder: Folder): Promise<void> {
  let cells = 0;
  for (const path of [...folder.sizes.keys()].filter((name) => name.endsWith('.xml'))) {
    let [rows, columns] = [0, 0];
    for (const [, letters, row] of new TextDecoder().decode(await readWhole(folder, path)).matchAll(FILLED_CELL)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
      );
    }
    cells += rows * columns;
  }
  checkCells(cells);
}

/** A spreadsheet shows 15 digits, and stores 17. */
const asShown = (number: string): string =>
  /[.e]/i.test(number) ? String(Number(Number(number).toPrecision(15))) : number;

export async function xlsxGrid(
  { source, folder }: { source: Source; folder: Folder },
  limit: Limit,
  choices: Choices,
  reading: Reading,
): Promise<Grid> {
  checkSize(
    [...folder.sizes.values()].reduce((sum, size) => sum + size, 0),
    limit,
    true,
  );
  checkSize(source.size, limit);
  await checkExtent(folder);
  const workbook = await readWorkbook(new Uint8Array(await bytesOf(source)).buffer, { parseNumber: asShown }).catch(
    (error: unknown) => {
      throw new InputError({
        cause: `The workbook cannot be read (${messageOf(error)}).`,
        fix: 'Save the sheet as CSV.',
      });
    },
  );
  const sheets = workbook.filter(({ data }) => data.length > 0);
  const names = sheets.map(({ sheet }) => sheet);
  const widthOf = ({ data }: (typeof sheets)[number]): number => data[0].length;
  const chosen =
    choices.sheet === undefined
      ? (sheets.find((sheet) => widthOf(sheet) > 1) ?? sheets[0])
      : sheets.find(({ sheet }) => sheet === choices.sheet);
  reading.options.sheet = names;
  if (names.length > 1) reading.found.sheet = chosen?.sheet;
  if (names.length === 0)
    throw new InputError({ cause: 'The workbook is empty.', fix: 'Give one with a table in it.' });
  if (!chosen) {
    const fix = `Give --sheet one of ${names.map(quote).join(', ')}.`;
    throw new OpenChoice('sheet', { cause: `The workbook has no filled sheet ${quote(choices.sheet)}.`, fix });
  }
  reading.format.push(`sheet ${quote(chosen.sheet)} of an Excel workbook`);
  const others = names.filter((name) => name !== chosen.sheet);
  skip(
    reading,
    { unit: 'other sheet', detail: `(${others.map(quote).join(', ')})`, undo: 'To read another, add --sheet.' },
    undefined,
    others.length,
  );
  return { rows: chosen.data.map((cells, place) => ({ row: place + 1, cells: cells.map(cellText) })) };
}

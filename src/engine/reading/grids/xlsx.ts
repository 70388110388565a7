/** One sheet of an Excel workbook. This module is loaded only when one is opened. */

import readWorkbook from 'read-excel-file/universal';
import { sumOf } from '../../arithmetic/sum';
import { messageOf, quote } from '../../settings/message-text';
import { countOf } from '../../settings/numbers';
import { InputError } from '../../settings/problem';
import { type Folder, readWhole } from '../archive';
import type { Choices } from '../choices';
import type { Reading } from '../reading';
import { bytesOf, type Source } from '../source';
import { checkSize, type Limit } from '../unpack';
import { checkCells, type Grid } from './grid';
import { chooseSheet } from './sheets';
import { numberCell, sheetCells } from './xlsx-cells';
import { placeOf, type SheetMarkup, workbookMarkup } from './xlsx-markup';

const FILLED_CELL = /<(?:\w+:)?c\s[^>]*?\br="([A-Z]+\d+)"[^>]*(?<!\/)>/g;

/** The library fills each sheet to a rectangle, which one cell in a far corner would make huge. */
async function checkExtent(folder: Folder): Promise<void> {
  let cells = 0;
  for (const path of [...folder.sizes.keys()].filter((name) => name.endsWith('.xml'))) {
    let [rows, columns] = [0, 0];
    for (const [, address] of new TextDecoder().decode(await readWhole(folder, path)).matchAll(FILLED_CELL)) {
      const { row, column } = placeOf(address);
      rows = Math.max(rows, row + 1);
      columns = Math.max(columns, column + 1);
    }
    cells += rows * columns;
  }
  checkCells(cells);
}

function warnOfMarkup({ uncalculated, hasHiddenCells }: SheetMarkup, { warnings }: Reading): void {
  if (uncalculated.length > 0) {
    const formulas = `${countOf(uncalculated.length, 'formula')} (first in row ${uncalculated[0].row + 1})`;
    warnings.set(
      `The sheet has ${formulas} with no stored value, read as empty. Open and save it in a spreadsheet to store the values.`,
      undefined,
    );
  }
  if (hasHiddenCells) warnings.set('The sheet has hidden rows or columns, which were read too.', undefined);
}

export async function xlsxGrid(
  { source, folder }: { source: Source; folder: Folder },
  limit: Limit,
  choices: Choices,
  reading: Reading,
): Promise<Grid> {
  checkSize(sumOf([...folder.sizes.values()]), limit, 'unpacked');
  checkSize(source.size, limit);
  await checkExtent(folder);
  const workbook = await readWorkbook(new Uint8Array(await bytesOf(source)).buffer, { parseNumber: numberCell }).catch(
    (error: unknown) => {
      throw new InputError({
        cause: `The workbook cannot be read (${messageOf(error)}).`,
        fix: 'Save the sheet as CSV.',
      });
    },
  );
  // The library lists a sheet that is only a chart too, and gives it no `data`.
  const sheets = new Map(workbook.filter(({ data = [] }) => data.length > 0).map(({ sheet, data }) => [sheet, data]));
  if (sheets.size === 0) throw new InputError({ cause: 'The workbook is empty.', fix: 'Give one with a table in it.' });

  const markup = await workbookMarkup(folder);
  const visible = [...sheets].filter(([name]) => !markup.hiddenSheets.has(name));
  const [usual] = visible.find(([, rows]) => rows[0].length > 1) ?? visible[0] ?? [];
  const name = chooseSheet({ noun: 'sheet', names: [...sheets.keys()], usual }, choices, reading);
  reading.format.push(`sheet ${quote(name)} of an Excel workbook`);
  const sheet = await markup.sheet(name);
  warnOfMarkup(sheet, reading);
  const rows = sheetCells(sheets.get(name) ?? [], sheet).map((cells, place) => ({ row: place + 1, cells }));
  return { rows, hasMergedCells: sheet.merged.length > 0 };
}

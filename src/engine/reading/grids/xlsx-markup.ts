/** What a workbook says beside the values of its cells, which the library that reads those values leaves out. */
import { SaxesParser } from 'saxes';
import { type Folder, readWhole } from '../archive';
import { decodeText } from '../decode';

/** The built-in number formats that show a time and no date. */
const CLOCK_FORMATS: Readonly<Record<string, string>> = {
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
};

type Attributes = Readonly<Record<string, string | undefined>>;

/** The row and column of a cell, both counted from 0. */
export interface Place {
  readonly row: number;
  readonly column: number;
}

/** A number with a style, which may make it a date or a time. Those are stored in days. */
export interface StyledNumber extends Place {
  readonly value: number;
  /** Whether its format counts hours, minutes or seconds past a day, as `[h]:mm` does. */
  readonly isDuration: boolean;
}

export interface SheetMarkup {
  readonly merged: { readonly first: Place; readonly last: Place }[];
  readonly styledNumbers: StyledNumber[];
  /** The cells with a formula that no program has calculated yet. */
  readonly uncalculated: Place[];
  readonly hasHiddenCells: boolean;
}

export interface WorkbookMarkup {
  readonly hiddenSheets: ReadonlySet<string>;
  sheet(name: string): Promise<SheetMarkup>;
}

/** The place of a cell such as `B7`. */
export function placeOf(address: string): Place {
  const [, letters = '', row = '1'] = /([A-Z]+)\$?(\d+)/.exec(address) ?? [];
  const column = [...letters].reduce((soFar, letter) => soFar * 26 + letter.charCodeAt(0) - 64, 0);
  return { row: Number(row) - 1, column: column - 1 };
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);
const isOn = (attribute?: string): boolean => attribute === '1' || attribute === 'true';

/** Calls `onElement` as each element of a part ends, so after those inside it. A part that is absent has none. */
async function scan(
  folder: Folder,
  path: string,
  onElement: (name: string, attributes: Attributes, text: string) => void,
): Promise<void> {
  if (!folder.sizes.get(path)) return;
  const parser = new SaxesParser({ position: false, xmlns: false });
  let text = '';
  // The values have been read already, so a part that is not strictly XML is no reason to stop.
  parser.on('error', () => undefined);
  parser.on('opentag', () => {
    text = '';
  });
  parser.on('text', (part) => {
    text += part;
  });
  parser.on('closetag', ({ name, attributes }) => onElement(withoutPrefix(name), attributes, text));
  parser.write(decodeText(await readWhole(folder, path))).close();
}

/** For each style of cell, whether it shows a duration. */
async function durationStyles(folder: Folder): Promise<boolean[]> {
  const formats = new Map(Object.entries(CLOCK_FORMATS));
  let pending: string[] = [];
  let styles: string[] = [];
  await scan(folder, 'xl/styles.xml', (name, { numFmtId = '0', formatCode = '' }) => {
    if (name === 'numFmt') formats.set(numFmtId, formatCode);
    else if (name === 'xf') pending.push(numFmtId);
    else if (name === 'cellXfs') styles = pending;
    if (name === 'cellXfs' || name === 'cellStyleXfs') pending = [];
  });
  return styles.map((id) => /\[(h+|m+|s+)\]/i.test(formats.get(id) ?? ''));
}

/**
 * The markup of one sheet. XlsxWriter stores 0 for every formula and asks for a calculation on opening;
 * `asksToCalculate` says whether the workbook does so.
 */
async function sheetMarkup(folder: Folder, path: string, asksToCalculate: boolean): Promise<SheetMarkup> {
  const durations = await durationStyles(folder);
  const merged: SheetMarkup['merged'] = [];
  const styledNumbers: StyledNumber[] = [];
  const formulas: (Place & { readonly stored?: string })[] = [];
  let hasHiddenCells = false;
  let cell: { stored?: string; hasFormula?: boolean } = {};
  await scan(folder, path, (name, { r: address = '', s: style, t: type = 'n', ref = '', hidden }, text) => {
    if (name === 'v') cell.stored = text;
    else if (name === 'f') cell.hasFormula = true;
    else if (name === 'row' || name === 'col') hasHiddenCells ||= isOn(hidden);
    else if (name === 'mergeCell') merged.push({ first: placeOf(ref), last: placeOf(ref.split(':').at(-1) ?? '') });
    else if (name === 'c') {
      // A formula whose result is an empty text has the type of text.
      if (cell.hasFormula)
        formulas.push({ ...placeOf(address), stored: type === 'n' ? cell.stored || undefined : type });
      if (style && type === 'n' && cell.stored)
        styledNumbers.push({ ...placeOf(address), value: Number(cell.stored), isDuration: durations[Number(style)] });
      cell = {};
    }
  });
  const areAllZero = asksToCalculate && formulas.every(({ stored }) => stored === '0');
  const uncalculated = formulas.filter(({ stored }) => stored === undefined || areAllZero);
  return { merged, styledNumbers, uncalculated, hasHiddenCells };
}

export async function workbookMarkup(folder: Folder): Promise<WorkbookMarkup> {
  const paths = new Map<string | undefined, string>();
  await scan(folder, 'xl/_rels/workbook.xml.rels', (_, { Id, Target = '' }) => {
    paths.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`);
  });
  const sheetPaths = new Map<string, string | undefined>();
  const hiddenSheets = new Set<string>();
  let asksToCalculate = false;
  await scan(folder, 'xl/workbook.xml', (element, attributes) => {
    const { name = '', state = 'visible', fullCalcOnLoad } = attributes;
    if (element === 'calcPr') asksToCalculate = isOn(fullCalcOnLoad);
    if (element !== 'sheet') return;
    const link = Object.keys(attributes).find((key) => key.endsWith(':id')) ?? '';
    sheetPaths.set(name, paths.get(attributes[link]));
    if (state !== 'visible') hiddenSheets.add(name);
  });
  return { hiddenSheets, sheet: (name) => sheetMarkup(folder, sheetPaths.get(name) ?? '', asksToCalculate) };
}

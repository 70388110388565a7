/** Choosing one of the tables that a file holds: a sheet of a workbook, or a list in a JSON object. */
import { firstFew, quote } from '../../settings/message-text';
import { type Choices, OpenChoice } from '../choices';
import { type Reading, skip } from '../reading';

const LISTED_NAMES = 12;

interface Sheets {
  readonly noun: 'sheet' | 'list';
  readonly names: readonly string[];
  /** The sheet to read if the user names none. Without it, the user is asked. */
  readonly usual?: string;
}

export function chooseSheet({ noun, names, usual }: Sheets, choices: Choices, reading: Reading): string {
  const wanted = choices.sheet ?? usual;
  const chosen = names.find((name) => name === wanted);
  reading.options.sheet = names;
  if (names.length > 1 || chosen === undefined) reading.found.sheet = chosen;
  if (chosen === undefined) {
    const cause =
      wanted === undefined
        ? `The file does not say which ${noun} to read.`
        : `The file has no filled ${noun} ${quote(wanted)}.`;
    throw new OpenChoice('sheet', { cause, fix: `Give --sheet one of ${firstFew(names.map(quote), LISTED_NAMES)}.` });
  }
  const others = names.filter((name) => name !== chosen).map(quote);
  const detail = `(${firstFew(others, LISTED_NAMES)})`;
  skip(reading, { unit: `other ${noun}`, detail, undo: 'To read another, add --sheet.' }, undefined, others.length);
  return chosen;
}

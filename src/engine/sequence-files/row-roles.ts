/** Tells which columns or keys hold the tokens, the mask and the length of a row, and applies a mask or a length. */
import type { SequenceRole } from '../reading/choices';
import { isMissing } from '../reading/columns';
import { problemAt, type Reading, skip } from '../reading/reading';
import { quote } from '../settings/message-text';

/** The usual names of the column of tokens, in order of preference. */
const TOKENS_NAMES = ['input_ids', 'tokens', 'token_ids', 'sequence'];
const MASK_NAME = /^(attention_)?mask(_?\d+)?$/i;
const LIST = /^((np\.|torch\.)?(array|tensor|c|list)\(|\[|\(\d+,)|^-?\d+(\.0*)?([\s;]+-?\d|,\s+-?\d|,\d+,)/;

export const SKIPPED_PADDING = { unit: 'token', detail: 'of padding' };
export const SKIPPED_TRAILING_CELLS = { unit: 'missing cell', detail: 'at the ends of rows' };

export const isTokensName = (name: string): boolean => TOKENS_NAMES.includes(name.toLowerCase());
/** Whether a column with this name probably describes the row, as a label does, and holds none of its tokens. */
export const isOtherName = (name: string): boolean => /^(label|labels|target|class|length|split|score)$/i.test(name);
/** Whether a cell holds several numbers. `1,000` does not. */
export const isList = (cell: string): boolean => LIST.test(cell);

/** Whether a line's cells are data, and not a title or a header. */
export function holdsTokens(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== '' && !isMissing(cell));
  const numbers = filled.filter((cell) => /^[+-]?\d[\d.,e+-]*;?$/i.test(cell)).length;
  return cells.some((cell) => isList(cell) && !/\p{L}\]/u.test(cell)) || numbers > filled.length / 2;
}

export function tokensPlace(names: readonly string[]): number {
  const lower = names.map((name) => name.toLowerCase());
  return TOKENS_NAMES.map((name) => lower.indexOf(name)).find((place) => place >= 0) ?? -1;
}

export function paddingRole(name: string): SequenceRole | undefined {
  if (MASK_NAME.test(name)) return 'mask';
  return name.toLowerCase() === 'original_length' ? 'length' : undefined;
}

export interface Padding {
  readonly mask?: ArrayLike<unknown>;
  readonly length?: unknown;
}

/** An array, typed or not. */
interface Row<Ids> {
  readonly length: number;
  filter(keeps: (id: unknown, place: number) => boolean): Ids;
  slice(start: number, end: number): Ids;
}

/** A row without its padding. The mask says where the padding is, or else the length does. */
export function unpadded<Ids extends Row<Ids>>(
  ids: Ids,
  { mask, length }: Padding,
  noun: 'Line' | 'Row',
  line: number,
  reading: Reading,
): Ids {
  let kept = ids;
  if (mask !== undefined) {
    if (mask.length !== ids.length)
      throw problemAt(noun, line, 'the attention mask is not as long as the row', 'Give it one entry for each token.');
    kept = ids.filter((_, place) => {
      const entry = Number(mask[place]);
      if (entry >= 0) return entry > 0;
      throw problemAt(
        noun,
        line,
        `${quote(mask[place])} is no entry of a mask`,
        'Use 1 for a token and 0 for padding.',
      );
    });
  } else if (length !== undefined) {
    if (!Number.isInteger(length) || Number(length) < 0 || Number(length) > ids.length)
      throw problemAt(
        noun,
        line,
        `the length ${quote(length)} does not fit a row of ${ids.length}`,
        'Give the lengths of these rows.',
      );
    kept = ids.slice(0, Number(length));
  }
  skip(reading, SKIPPED_PADDING, undefined, ids.length - kept.length);
  return kept;
}

/** A row without the missing values with which data frames fill the ends of short rows. */
export function withoutMissingEnd<Id>(
  ids: readonly Id[],
  isAbsent: (id: Id) => boolean,
  reading: Reading,
): readonly Id[] {
  const length = ids.findLastIndex((id) => !isAbsent(id)) + 1;
  skip(reading, SKIPPED_TRAILING_CELLS, undefined, ids.length - length);
  return length < ids.length ? ids.slice(0, length) : ids;
}

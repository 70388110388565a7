/** Guesses whether a user's file is a design, a file of sequences, a table of facts or a file of results. */
import { isDesignKey } from '../design/design';
import { isMissing } from '../reading/columns';
import { decodeText } from '../reading/decode';
import { dialectOf, firstRecords } from '../reading/dialect';
import { isRdf } from '../reading/grids/n-triples';
import { newReading } from '../reading/reading';
import { headOf } from '../reading/source';
import type { Unpacked } from '../reading/unpack';
import { isCorpus } from '../sequence-files/corpus-rows';
import { holdsTokens, isTokensName } from '../sequence-files/row-roles';
import { SEQUENCE_LIMIT } from '../sequence-files/sequence-file';
import { namesRoles } from './tables/column-names';

const SNIFFED_BYTES = 65_536;

export type FileKind = 'design' | 'sequences' | 'table' | 'results';

/** Rows of tokens are mostly numbers. A table has words below its header, or names its roles. */
function kindOfRows(text: string): 'sequences' | 'table' | undefined {
  const rows = firstRecords(text, dialectOf(text, true, {}, newReading())).map(({ cells }) =>
    cells.map((cell) => cell.trim()),
  );
  const top = rows.slice(0, 5);
  if (top.some((cells) => cells.some((cell) => /^(input_ids|tokens)$/.test(cell)))) return 'sequences';
  if (top.some((cells) => namesRoles(cells) || (cells.length > 1 && /^subject$/i.test(cells[0])))) return 'table';
  const isWord = (cell: string): boolean => /\p{L}/u.test(cell.replace(/e[+-]\d/gi, '')) && !isMissing(cell);
  const isTokens = (cells: readonly string[]): boolean =>
    holdsTokens(cells) && (!cells.some(isWord) || cells.some((cell) => /^(\w+\()?\[[\s\d]/.test(cell)));
  const worded = rows.filter((cells) => cells.length > 1 && cells.some(isWord) && !isTokens(cells)).length;
  if (worded > 1 && worded >= rows.length / 2) return 'table';
  if (rows.some(isTokens)) return 'sequences';
  return worded > 0 ? 'table' : undefined;
}

/**
 * Whether the text is a table stored as one JSON object: most of its keys are not settings, and they hold records,
 * columns or rows.
 */
function isTableObject(text: string): boolean {
  if (!/^\s*\{\s*"/.test(text)) return false;
  const keys: string[] = [];
  let depth = 0;
  let holdsRows = false;
  for (const [token, key] of text.matchAll(/"((?:[^"\\]|\\.)*)"\s*:|"(?:[^"\\]|\\.)*"|[[\]{}]/g)) {
    if (token === '[' || token === '{') holdsRows = ++depth > 1 || holdsRows;
    else if (token === ']' || token === '}') depth--;
    else if (key !== undefined && depth === 1) keys.push(key);
  }
  // Lano's grammars open as designs, with their rules under `all`.
  return holdsRows && !keys.includes('all') && keys.filter(isDesignKey).length < keys.length / 2;
}

function kindOfText(name: string, whole: string): FileKind {
  if (
    /^\s*\{/.test(whole) &&
    /"results"\s*:\s*[[{]|"(curves|bits_learned)"\s*:/.test(whole) &&
    !/\.(jsonl|ndjson)$/i.test(name)
  )
    return 'results';
  if (isCorpus(whole)) return 'sequences';
  if (isRdf(whole)) return 'table';
  const text = whole.replace(/^\s*(# |\/\/|```).*$/gm, '');
  const listKeys = Array.from(text.matchAll(/["'](\w+)["']\s*:\s*\[\s*[[\d-]/g), ([, key]) => key);
  if (listKeys.some(isTokensName)) return 'sequences';
  if (/\.(csv|tsv)$/i.test(name)) return kindOfRows(text) ?? 'table';
  const isJsonRows = /\.(jsonl|ndjson)$/i.test(name) || /^\s*(\[\s*[[{"]|\{.*\}\s*\n\s*\{)/.test(text);
  if (isJsonRows) return listKeys.length > 0 || !/^\s*[[{][\s[{]*"/.test(text) ? 'sequences' : 'table';
  if (isTableObject(text)) return 'table';
  if (/\.(json|ya?ml|py)$/i.test(name) && !/^\s*(\w+\s*=\s*)?\[/.test(text)) return 'design';
  if (/^\s*\{|^[\s-]*["']?\w+["']?\s*:(\s|[\d.]+\s*$|$)|^\s*(\w+ )?\w+\s*=\s*\{|^\s*templates\s*=/m.test(text))
    return 'design';
  if (/^\s*(\w+\s*=\s*)?([\w.]+\()?\[/.test(text)) return 'sequences';
  return kindOfRows(text) ?? 'design';
}

/** What a user's file is, from its name and its start. */
export async function kindOfFile({ format, source }: Unpacked): Promise<FileKind> {
  switch (format) {
    case 'binary':
    case 'text':
      // A control character in a label does not make a table binary.
      if (format === 'binary' && !/\.[ct]sv$/i.test(source.name)) return 'sequences';
      return kindOfText(source.name, decodeText(await headOf(source.stream(), SNIFFED_BYTES)));
    case 'xlsx':
      return 'table';
    case 'parquet': {
      const { columns } = await (await import('../reading/parquet')).openParquet(source, SEQUENCE_LIMIT, newReading());
      const isNumeric =
        columns.every(({ holds }) => holds === 'numbers') && !namesRoles(columns.map(({ name }) => name));
      return isNumeric || columns.some(({ holds }) => holds === 'lists') ? 'sequences' : 'table';
    }
    default:
      return 'sequences';
  }
}

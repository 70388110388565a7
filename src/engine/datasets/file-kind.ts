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
/** Matches the line under the header of a table in Markdown. The text around such a table can look like YAML. */
const MARKDOWN_RULE = /^\|? ?:?-+:? ?\|[-:| ]*-[:| ]*$/m;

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

/** What is known of a value at the top level of a JSON object. */
interface Entry {
  readonly key: string;
  /** The bracket that opens the value, if it is a list or an object. */
  opening?: string;
  /** The number of commas between the value's own items. */
  commas: number;
  /** Whether the value is or contains a list of lists or of objects. */
  holdsRows: boolean;
  /** Whether the value is an object that has a setting's name as a key. */
  holdsSettings: boolean;
}

/** The entries of a JSON object, whose text may be cut short. */
function entriesOf(text: string): { entries: Entry[]; isCut: boolean } {
  const entries: Entry[] = [];
  const open: string[] = [];
  for (const [token, key] of text.matchAll(/"((?:[^"\\]|\\.)*)"\s*:|"(?:[^"\\]|\\.)*"|[[\]{},]/g)) {
    const entry = entries.at(-1);
    if (token === '[' || token === '{') {
      if (entry) entry.opening ??= token;
      if (entry && open.at(-1) === '[') entry.holdsRows = true;
      open.push(token);
    } else if (token === ']' || token === '}') open.pop();
    else if (token === ',' && entry && open.length === 2) entry.commas++;
    else if (key !== undefined && open.length === 1)
      entries.push({ key, commas: 0, holdsRows: false, holdsSettings: false });
    else if (key !== undefined && entry && open.length === 2) entry.holdsSettings ||= isDesignKey(key);
  }
  return { entries, isCut: open.length > 0 };
}

/**
 * Whether the text is a table stored as one JSON object: a list of rows under a key that is no setting, or a list or an
 * object for each column or row. A design with misspelt keys has neither shape, and a table's columns may be named like
 * settings.
 */
function isTableObject(text: string): boolean {
  if (!/^\s*\{\s*"/.test(text)) return false;
  const { entries, isCut } = entriesOf(text);
  const others = entries.filter(({ key }) => !isDesignKey(key));
  // Lano's grammars open as designs, with their rules under `all`.
  if (others.length === 0 || others.some(({ key }) => key === 'all')) return false;
  const hasFewSettings = others.length > entries.length / 2;
  if (hasFewSettings && others.some(({ holdsRows }) => holdsRows)) return true;

  const [first] = entries;
  const areAlike = first.opening !== undefined && entries.every(({ opening }) => opening === first.opening);
  const whole = isCut ? entries.slice(0, -1) : entries;
  const areEven = first.commas > 0 && whole.every(({ commas }) => commas === first.commas);
  if (entries.length === 1) return isCut || (first.opening === '{' && !first.holdsSettings);
  return areAlike && (hasFewSettings || areEven);
}

/** Web services and SPARQL also put their rows under "results", but those rows name no set of probes. */
function isResults(text: string): boolean {
  if (!/^\s*\{/.test(text)) return false;
  if (/"(curves|bits_learned)"\s*:/.test(text)) return true;
  const holdsOtherRows = /"results"\s*:\s*(\[\s*\{|\{\s*"bindings")/.test(text) && !/"(set|accuracy)"\s*:/.test(text);
  return /"results"\s*:\s*[[{]/.test(text) && !holdsOtherRows;
}

function kindOfText(name: string, whole: string): FileKind {
  if (isResults(whole) && !/\.(jsonl|ndjson)$/i.test(name)) return 'results';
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
  if (MARKDOWN_RULE.test(text)) return kindOfRows(text) ?? 'table';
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

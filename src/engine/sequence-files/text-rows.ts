/** Tells the kinds of text apart: JSON, a corpus of facts, and delimited rows. */
import type { Choices } from '../reading/choices';
import { asUtf8, byteText } from '../reading/decode';
import { type Reading, SKIPS, skip } from '../reading/reading';
import { headOf, type Source } from '../reading/source';
import type { Batches } from '../rows/batch';
import { InputError } from '../settings/problem';
import { CorpusRows, hasSentences, isCorpus, type WordIds } from './corpus-rows';
import { delimitedLayout } from './delimited-layout';
import { DelimitedRows } from './delimited-rows';
import { JsonRows } from './json-rows';
import { lineError, MAX_ROW_BYTES, parseRows } from './row-parser';
import { isTokensName } from './row-roles';

const HEAD_BYTES = 65_536;
const HEAD_LINES = 8;

/** Blank lines, comments, and up to five lines of title, then perhaps `name =`, and then a bracket or an array of rows. */
const BEFORE_JSON =
  /^(?:[ \t]*(?:[#`/][^\r\n]*)?(?:\r\n?|\n))*(?:[^\d\s[{][^\r\n[{]*[\r\n]\s*){0,5}[ \t]*(?:\w+ *= *)?(?=[[{]|[\w.]+\(\[\[)/;

/** What comes before the JSON, if that is what the text is. Lists can also be the cells of a table. */
function beforeJson(head: string): string | undefined {
  const before = BEFORE_JSON.exec(head)?.[0];
  if (before === undefined) return undefined;
  const data = head.slice(before.length);
  if (/^(\{|\[\s*[[{#]|\[?[\w.]+\(\[)/.test(data)) return before;
  const linesBefore = before.trim().split(/[\r\n]/);
  const isUnderHeader = (linesBefore.at(-1) ?? '').split(/[,;\t"]/).some(isTokensName);
  const isPrintedArray = /^\[\s*-?\d+\.?\s+[\d.-]/.test(data);
  const hasMoreCells =
    /^\[[^\]]*\](\t+\S| *[,;] *[^\s#[]| *; *\[)/.test(data) || (before.includes(',') && /^\[[^\]]*\],\[/.test(data));
  return isUnderHeader || isPrintedArray || hasMoreCells ? undefined : before;
}

/** Several whole lines, however long they are. */
async function wholeLines(source: Source): Promise<string> {
  for (let length = HEAD_BYTES; ; length *= 4) {
    const bytes = await headOf(source.stream(), length);
    const text = new TextDecoder().decode(bytes);
    if (bytes.length < length) return text;
    const lines = text.slice(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
    if (length > MAX_ROW_BYTES / 4) return lines || text.slice(0, HEAD_BYTES);
    if (lines.split(/[\r\n]+/, HEAD_LINES).length === HEAD_LINES) return lines;
  }
}

async function* delimitedRows(source: Source, choices: Choices, reading: Reading): Batches {
  const layout = delimitedLayout(await wholeLines(source), choices, reading);
  let rows = 0;
  for await (const batch of parseRows(source.stream(), new DelimitedRows(layout, reading))) {
    rows += batch.rows;
    yield batch;
  }
  if (layout.loneNumber !== rows - 1) return;
  reading.found.header = undefined;
  const fix = 'Add --header yes to skip it, or --header no to read it.';
  throw lineError(
    layout.firstLine,
    'this is the number of rows that follow, but could also be a sequence',
    fix,
    'header',
  );
}

export async function* textRows(file: Source, choices: Choices, reading: Reading, wordIds?: WordIds): Batches {
  const source = await asUtf8(file, reading);
  const head = byteText(await headOf(source.stream(), HEAD_BYTES));
  const before = choices.separator ? undefined : beforeJson(head);
  if (wordIds || isCorpus(head)) {
    reading.format.push('the text of a corpus');
    reading.layout = 'one sentence in each row';
    yield* parseRows(source.stream(), new CorpusRows(wordIds));
  } else if (before === undefined && hasSentences(head)) {
    const cause = 'This is a corpus of words, whose token IDs only the tokenizer of its bundle has.';
    throw new InputError({ cause, fix: "Give the whole bundle's folder or zip." });
  } else if (before === undefined) {
    yield* delimitedRows(source, choices, reading);
  } else {
    reading.format.push('JSON');
    reading.layout = 'a list of tokens in each row';
    const lines = before
      .split(/[\r\n]+/)
      .slice(0, -1)
      .filter((line) => line.trim() !== '');
    for (const line of lines) skip(reading, /^\s*[#`/]/.test(line) ? { unit: SKIPS.comment.unit } : SKIPS.title);
    yield* parseRows(source.stream(), new JsonRows(before.length, choices, reading));
  }
}

import { headOf, type Source, utf8Chunks } from '../reading/source';
import type { Batches } from '../sequences/batch';
import { formatBytes } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { DelimitedRows } from './delimited-rows';
import { JsonRows } from './json-rows';
import { NPY_MAGIC, NpyRows } from './npy-rows';
import { parseRows, type RowParser } from './row-parser';

const MAX_FILE_BYTES = 8_000_000_000;
const HEAD_BYTES = 65_536;
const FORMATS = 'Give JSONL, a JSON array, CSV, IDs with spaces between, or a .npy file.';

/** Blank lines, comments, and up to five lines of title, then perhaps `name =`, and then a bracket. */
const BEFORE_JSON =
  /^(?:[ \t]*(?:[#`/][^\r\n]*)?(?:\r\n?|\n))*(?:[^\d\s[{][^\r\n[{]*[\r\n]\s*){0,5}[ \t]*(?:\w+ *= *)?(?=[[{])/;

export interface SequenceFile {
  /** Reads the file from its start. */
  batches(): Batches;
  /** What was skipped or assumed, complete once the file has been read. */
  readonly notes: ReadonlySet<string>;
}

const latin1 = (bytes: Uint8Array): string =>
  Array.from(bytes.subarray(0, HEAD_BYTES), (byte) => String.fromCharCode(byte)).join('');

async function* refusingEmpty(batches: Batches): Batches {
  let isEmpty = true;
  for await (const batch of batches) {
    isEmpty = false;
    yield batch;
  }
  if (isEmpty) throw new InputError({ cause: 'The file holds no sequences.', fix: FORMATS });
}

/** Tells the format from the content, since file names are often wrong. */
export async function openSequenceFile(source: Source): Promise<SequenceFile> {
  if (source.size > MAX_FILE_BYTES) {
    const cause = `The file has ${formatBytes(source.size)}, and the limit is ${formatBytes(MAX_FILE_BYTES)}.`;
    throw new InputError({ cause, fix: 'Analyze a part of it.' });
  }
  const notes = new Set<string>();
  if (latin1(await headOf(source.stream(), NPY_MAGIC.length)).startsWith(NPY_MAGIC)) {
    return { notes, batches: () => refusingEmpty(parseRows(source.stream(), new NpyRows())) };
  }

  const head = latin1(await headOf(utf8Chunks(source), HEAD_BYTES));
  if (/[^\P{Cc}\s\x7f-\x9f]/u.test(head)) {
    throw new InputError({
      cause: 'The file is not text, nor a NumPy array.',
      fix: `Unpack it if it is compressed. ${FORMATS}`,
    });
  }
  const before = BEFORE_JSON.exec(head)?.[0];
  if (before !== undefined && /^[^#`/\s][^=]*[\r\n]/m.test(before))
    notes.add('The lines before the first bracket were skipped as a title.');
  const parser = (): RowParser =>
    before === undefined ? new DelimitedRows((note) => notes.add(note)) : new JsonRows(before.length);
  return { notes, batches: () => refusingEmpty(parseRows(utf8Chunks(source), parser())) };
}

/** Reads one file of sequences as batches of rows. It picks the reader for the file's format, and removes padding. */
import type { Folder } from '../reading/archive';
import { type Choices, OpenChoice } from '../reading/choices';
import { newReading, type Reading } from '../reading/reading';
import { unreadFormat } from '../reading/signatures';
import { type Source, sourceOfBytes } from '../reading/source';
import { checkSize, type Limit, type Unpacked, unpack } from '../reading/unpack';
import { Batch, type Batches } from '../rows/batch';
import { InputError } from '../settings/problem';
import { type BareArray, bareArray, llmcArray, npyArray } from './array-headers';
import type { WordIds } from './corpus-rows';
import { cutRows } from './cut-rows';
import { arrayRows, flatValues, NUMBER_TYPES, type NumberArray } from './number-array';
import { watchingForPadding, withoutPadding, withoutPadToken } from './padding';
import { ptArrays } from './pt-arrays';
import { rolesOfKeys } from './record-rows';
import { textRows } from './text-rows';

export const SEQUENCE_LIMIT: Limit = { bytes: 8_000_000_000, fix: 'Analyze a part of it.' };
/** A workbook is read whole. */
const WORKBOOK_LIMIT: Limit = { bytes: 30_000_000, fix: 'Save the sheet as CSV.' };
const FORMATS = 'Give JSONL, a JSON array, CSV, IDs with spaces between, .npy, .pt, .bin, Parquet or a bundle.';

export interface SequenceFile {
  readonly source: Source;
  readonly lengths?: Source;
  readonly mask?: Source;
  /** The reading choices that the file's bundle implies. The user's own choices override them. */
  readonly known?: Choices;
  /** Whether the file's bundle says that the rows have no padding. */
  readonly isUnpadded?: boolean;
  /** Whether each item is a row, even in a chunk of litData that has only one. */
  readonly itemsAreRows?: boolean;
  /** The tokenizer of the file's bundle, if the file is text whose words are not their own IDs. */
  readonly wordIds?: WordIds;
}

/**
 * The lengths or masks that mark the padding of rows. For tokens that lie end to end, the lengths say where rows end
 * instead.
 */
interface Marks {
  readonly lengths?: Batches;
  readonly mask?: Batches;
}

interface Rows extends Marks {
  readonly batches: Batches;
}

const EACH_NUMBER: Choices = { seqLength: 1 };

async function* itemLengths({ itemBytes = [], type }: BareArray): Batches {
  const batch = new Batch();
  for (const bytes of itemBytes) batch.addRow([bytes / NUMBER_TYPES[type].bytes]);
  yield batch;
}

function rowsOfArray(array: NumberArray, marks: Marks, choices: Choices, reading: Reading): Rows {
  if (array.shape.length === 1)
    return { batches: cutRows(flatValues(array), choices, marks.lengths, reading), mask: marks.mask };
  if (array.shape.length !== 2) {
    const cause = `The array has ${array.shape.length} dimensions, so its sequences cannot be told apart.`;
    throw new InputError({ cause, fix: 'Reshape it to two dimensions, with one sequence in each row.' });
  }
  reading.layout = 'one sequence in each row';
  return { ...marks, batches: arrayRows(array, reading) };
}

/** The named arrays of a `.pt` or `.npz`. */
function rowsOfArrays(
  arrays: ReadonlyMap<string, NumberArray>,
  marks: Marks,
  choices: Choices,
  reading: Reading,
): Rows {
  const names = [...arrays.keys()];
  if (names.length === 1) return rowsOfArray([...arrays.values()][0], marks, choices, reading);
  const isLengths = (name: string): boolean => /^(original_)?lengths?$/.test(name);
  reading.columns = names.map((name) => ({ name, role: 'skip' }));
  const roles = rolesOfKeys(
    names.map((name) => (isLengths(name) && !choices.columns ? 'original_length' : name)),
    names.map((name) => !isLengths(name)),
    choices,
  );
  reading.columns = names.map((name, place) => ({ name, role: roles[place] }));
  const [tokens, mask, lengths] = (['tokens', 'mask', 'length'] as const).map((role) =>
    arrays.get(names[roles.indexOf(role)]),
  );
  if (!tokens) {
    const fix = 'Name the array of token IDs with --columns NAME=tokens.';
    throw new OpenChoice('columns', { cause: 'No array is named "input_ids" or "tokens".', fix });
  }
  const own = (array?: NumberArray): Batches | undefined =>
    array && rowsOfArray(array, {}, EACH_NUMBER, newReading()).batches;
  return rowsOfArray(
    tokens,
    { lengths: marks.lengths ?? own(lengths), mask: marks.mask ?? own(mask) },
    choices,
    reading,
  );
}

export const isNpz = (name: string, { sizes }: Folder): boolean =>
  /\.npz$/i.test(name) && [...sizes.keys()].every((path) => path.endsWith('.npy'));

async function npzArrays(folder: Folder): Promise<Map<string, NumberArray>> {
  const arrays = new Map<string, NumberArray>();
  for (const path of folder.sizes.keys())
    arrays.set(path.replace(/\.npy$/, ''), await npyArray(await folder.open(path), newReading()));
  return arrays;
}

async function sheetAsText(
  workbook: Extract<Unpacked, { folder: Folder }>,
  choices: Choices,
  reading: Reading,
): Promise<Source> {
  const { rows } = await (await import('../reading/grids/xlsx')).xlsxGrid(workbook, WORKBOOK_LIMIT, choices, reading);
  const quoted = (cell: string): string => (/["\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return sourceOfBytes(
    workbook.source.name,
    new TextEncoder().encode(rows.map(({ cells }) => cells.map(quoted).join('\t')).join('\n')),
  );
}

async function rowsOf(file: SequenceFile, choices: Choices, reading: Reading): Promise<Rows> {
  const marks = { lengths: file.lengths && marksIn(file.lengths), mask: file.mask && marksIn(file.mask) };
  checkSize(file.source.size, SEQUENCE_LIMIT);
  const unpacked = await unpack(file.source, SEQUENCE_LIMIT, reading);
  const { source } = unpacked;
  if ('folder' in unpacked)
    for (const size of unpacked.folder.sizes.values()) checkSize(size, SEQUENCE_LIMIT, 'unpacked');
  switch (unpacked.format) {
    case 'text':
      return { ...marks, batches: textRows(source, choices, reading, file.wordIds) };
    case 'xlsx':
      return {
        ...marks,
        batches: textRows(await sheetAsText(unpacked, choices, reading), { ...choices, separator: 'tab' }, reading),
      };
    case 'parquet':
      return {
        ...marks,
        batches: (await import('./parquet-rows')).parquetRows(source, SEQUENCE_LIMIT, choices, reading),
      };
    case 'npy':
      return rowsOfArray(await npyArray(source, reading), marks, choices, reading);
    case 'pt':
      reading.format.push('a PyTorch file');
      return rowsOfArrays(await ptArrays(unpacked.folder), marks, choices, reading);
    case 'zip':
      if (!isNpz(source.name, unpacked.folder)) throw unreadFormat('a zip of several files that is no bundle', FORMATS);
      reading.format.push('NumPy arrays');
      return rowsOfArrays(await npzArrays(unpacked.folder), marks, choices, reading);
    case 'binary': {
      const shard = await llmcArray(source, choices, reading);
      if (shard) return rowsOfArray(shard, marks, choices, reading);
      if (!/\.bin$/i.test(source.name) && (choices.dtype ?? choices.seqLength ?? choices.endToken) === undefined) {
        const fix = `${FORMATS} If it is bare tokens, add --dtype.`;
        reading.found.dtype = undefined;
        throw new OpenChoice('dtype', { cause: 'The file is not text, nor in a format that is known.', fix });
      }
      const array = await bareArray(source, choices, reading);
      const hasItemRows = file.itemsAreRows || (array.itemBytes?.length ?? 0) > 1;
      return rowsOfArray(
        array,
        { ...marks, lengths: marks.lengths ?? (hasItemRows ? itemLengths(array) : undefined) },
        choices,
        reading,
      );
    }
  }
}

/** The rows of a lengths file or a mask. Its problems are reported under its own name. */
async function* marksIn(source: Source): Batches {
  try {
    yield* (await rowsOf({ source }, EACH_NUMBER, newReading())).batches;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      ...error.problems.map((problem) => ({ ...problem, cause: `In ${source.name}: ${problem.cause}` })),
    );
  }
}

function choicesFor({ known }: SequenceFile, given: Choices): Choices {
  const made = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const hasBoundaries = (given.seqLength ?? given.endToken) !== undefined;
  return { ...known, ...(hasBoundaries && { seqLength: undefined, endToken: undefined }), ...made };
}

/** Reads the file from its start, and fills `reading` with how it was understood. */
export async function* readSequences(file: SequenceFile, given: Choices, reading: Reading): Batches {
  const choices = choicesFor(file, given);
  const rows = await rowsOf(file, choices, reading);
  let { batches } = rows;
  reading.found.padToken = choices.padToken;
  if (rows.mask) batches = withoutPadding(batches, 'mask', rows.mask, reading);
  else if (rows.lengths) batches = withoutPadding(batches, 'lengths', rows.lengths, reading);
  if (choices.padToken !== undefined) batches = withoutPadToken(batches, choices.padToken, reading);
  else if (!rows.mask && !rows.lengths && !file.isUnpadded) batches = watchingForPadding(batches, reading);

  let isEmpty = true;
  for await (const batch of batches) {
    isEmpty = false;
    yield batch;
  }
  if (isEmpty) throw new InputError({ cause: 'The file holds no sequences.', fix: FORMATS });
  const beside = file.mask ?? file.lengths;
  if (beside) reading.layout += `, with the ${file.mask ? 'mask' : 'lengths'} in ${beside.name}`;
  if ((given.seqLength ?? given.endToken) !== undefined && !('seqLength' in reading.found))
    reading.warnings.set('The file has rows of its own, so the row length or end token was not used.', undefined);
}

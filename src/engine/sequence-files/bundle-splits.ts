/** Finds the files of each split in a folder or zip, and what the bundle knows about them. */
import { END_OF_TEXT } from '../facts/language/language';
import { type Folder, readWhole } from '../reading/archive';
import { type Choices, OpenChoice } from '../reading/choices';
import { decodeText } from '../reading/decode';
import { newReading, type Reading } from '../reading/reading';
import type { Source } from '../reading/source';
import { unpack } from '../reading/unpack';
import { soleGenerator } from '../sequences/design-generators';
import { openSequences } from '../sequences/open';
import { isRecord } from '../settings/is-record';
import { InputError } from '../settings/problem';
import { isChunkName } from './array-headers';
import type { WordIds } from './corpus-rows';
import { isNpz, SEQUENCE_LIMIT, type SequenceFile } from './sequence-file';

const MAX_JSON_BYTES = 150_000_000;
const SPLITS = { train: 'train', val: '(?:val|valid|validation)' };
const SHARD = '(?:-\\d+-of-\\d+)?';
const LITDATA_TYPES: Readonly<Record<string, Choices['dtype']>> = {
  13: 'int16',
  14: 'int16',
  15: 'int32',
  16: 'int32',
  17: 'int64',
  18: 'int64',
  20: 'uint16',
};

/** The pattern of the paths of a split's files in each format. Formats that mark where rows end come first. */
const PATHS: Readonly<Record<string, (split: string) => string>> = {
  jsonl: (split) => `(?:data/)?${split}${SHARD}\\.jsonl`,
  npy: (split) => `${split}${SHARD}\\.npy`,
  pt: (split) => `${split}${SHARD}\\.pt`,
  text: (split) =>
    `${split}${SHARD}\\.txt|${{ [SPLITS.train]: 'data/full', [SPLITS.val]: 'val_data/val' }[split] ?? split}_text_\\d+\\.txt`,
  parquet: (split) => `(?:data/)?${split}${SHARD}\\.parquet`,
  csv: (split) => `${split}${SHARD}\\.[ct]sv`,
  bin: (split) => `${split}${SHARD}\\.bin`,
  litdata: (split) =>
    `(?:litdata/)?${split}/chunk-\\d+-\\d+\\.bin${split === SPLITS.train ? '|chunk-\\d+-\\d+\\.bin' : ''}`,
};
const BUNDLE_FORMATS = Object.keys(PATHS);
/** The reading choices that are known for the files that Tokenloom writes, and would otherwise have to be guessed. */
const OUR_CHOICES: Readonly<Record<string, Choices>> = {
  bin: { dtype: 'uint16' },
  text: { header: 'no', columns: ['1=tokens'] },
};

/** Each split is one file, or its shards in order. */
export interface Splits {
  readonly train: readonly SequenceFile[];
  readonly [split: string]: readonly SequenceFile[];
}

const sortKey = (path: string): string => path.replace(/\d+/g, (digits) => digits.padStart(12, '0'));

function pathsOf({ sizes }: Folder, format: string, split: string): string[] {
  const pattern = new RegExp(`^(?:${PATHS[format](split)})(?:\\.gz)?$`);
  // A file and its gzip are the same rows.
  const paths = [...sizes.keys()].filter(
    (path) => pattern.test(path) && !(path.endsWith('.gz') && sizes.has(path.slice(0, -3))),
  );
  return paths.sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
}

export const formatsIn = (folder: Folder): string[] =>
  BUNDLE_FORMATS.filter((format) => pathsOf(folder, format, SPLITS.train).length > 0);

async function jsonIn(folder: Folder, path: string): Promise<Record<string, unknown>> {
  if ((folder.sizes.get(path) ?? Infinity) > MAX_JSON_BYTES) return {};
  try {
    const value: unknown = JSON.parse(decodeText(await readWhole(folder, path)));
    return isRecord(value) ? value : {};
  } catch {
    throw new InputError({ cause: `${path} is not JSON.`, fix: 'Copy the bundle again.' });
  }
}

async function firstOf(
  folder: Folder,
  stems: readonly string[],
  endings: readonly string[],
): Promise<Source | undefined> {
  const paths = stems.flatMap((stem) => endings.flatMap((ending) => [stem + ending, `${stem + ending}.gz`]));
  const path = paths.find((other) => folder.sizes.has(other));
  return path === undefined ? undefined : folder.open(path);
}

/** What litData's index says about a chunk. A chunk that Tokenloom wrote is a single item with many rows in it. */
async function litdataDetails(folder: Folder, chunk: string): Promise<Partial<SequenceFile>> {
  const { config, chunks } = await jsonIn(folder, chunk.replace(/[^/]*$/, 'index.json'));
  if (!isRecord(config)) return {};
  const dtype = LITDATA_TYPES[String(config.data_format).replace('no_header_tensor:', '')];
  if (dtype && !config.compression)
    return { known: { dtype }, itemsAreRows: Array.isArray(chunks) && chunks.some((entry) => entry?.chunk_size > 1) };
  const fix = 'Write tensors of integers with TokensLoader, and without compression.';
  throw new InputError({
    cause: 'This litData set holds something other than bare tokens, and that is not read.',
    fix,
  });
}

/** A file with the lengths or mask that are named after it. */
async function fileIn(folder: Folder, path: string): Promise<SequenceFile> {
  const [, stem = '', ending = ''] = /^(.*)(\.(?:npy|pt|txt|csv|tsv))(?:\.gz)?$/.exec(path) ?? [];
  const endings = ending ? [ending] : [];
  return {
    source: await folder.open(path),
    lengths: await firstOf(folder, [`${stem}_lengths`], endings),
    mask: await firstOf(folder, [`${stem}_attention_mask`, `${stem}_mask`], endings),
  };
}

/** Where rows end in a format that does not mark it: after the one length that all rows have, or at an end token. */
function boundariesOf(design: Record<string, unknown>, counts: Record<string, unknown>, split: string): Choices {
  if (design.kind === 'facts') return { endToken: END_OF_TEXT };
  const [rows, width, tokens] = ['rows', 'max_length', 'tokens'].map((key) => Number(counts[`${split}_${key}`]));
  if (rows * width === tokens) return { seqLength: width };
  if (design.kind !== 'sequences') return {};
  const opened = openSequences(design).design;
  return { endToken: soleGenerator(opened)?.endToken?.(opened) };
}

/** The vocabulary of a bundle in English, whose text cannot be read without it. */
async function wordIdsIn(folder: Folder): Promise<WordIds | undefined> {
  if ((await jsonIn(folder, 'metadata/args.json')).language !== 'english') return undefined;
  const { model } = await jsonIn(folder, 'metadata/tokenizer.json');
  return new Map(Object.entries(Object(Object(model).vocab)));
}

function checkShards(paths: readonly string[], listed: readonly string[]): void {
  const total = Number(/-of-(\d+)/.exec(paths[0] ?? '')?.[1] ?? paths.length);
  const lost = listed.find((path) => !paths.includes(path) && !paths.includes(`${path}.gz`));
  if (lost === undefined && total === paths.length) return;
  const cause = lost ? `${lost} is missing.` : `Only ${paths.length} of the ${total} shards of ${paths[0]} are there.`;
  throw new InputError({ cause, fix: 'Copy the bundle again, or give one file.' });
}

export async function splitsIn(folder: Folder, choices: Choices, reading: Reading): Promise<Splits> {
  const formats = formatsIn(folder);
  if (formats.length === 0) {
    const fix = "Give a file of sequences, a bundle's folder or zip, or of a sweep the folder of one variant.";
    throw new InputError({ cause: 'There is no train.jsonl, nor a training split in another format.', fix });
  }
  const format = choices.format ?? formats[0];
  reading.options.format = formats;
  reading.found.format = format;
  if (!formats.includes(format))
    throw new OpenChoice('format', {
      cause: `The bundle has no ${format}.`,
      fix: `Give --format one of ${formats.join(', ')}.`,
    });

  const manifest = await jsonIn(folder, 'manifest.json');
  const isOurs = manifest.format === 'tokenloom';
  const isFlat = format === 'bin' || format === 'litdata';
  const design = isOurs && isFlat ? await jsonIn(folder, 'design.json') : {};
  const wordIds = isOurs && format === 'text' ? await wordIdsIn(folder) : undefined;
  const listed = isOurs && Array.isArray(manifest.files) ? manifest.files.map((file) => String(file?.path)) : [];
  const whole = { ...folder, sizes: new Map(listed.map((path) => [path, 0])) };

  const lostLengths = listed.find(
    (path) => path.endsWith(`_lengths.${format}`) && !folder.sizes.has(path) && !folder.sizes.has(`${path}.gz`),
  );
  if (lostLengths)
    throw new InputError({ cause: `${lostLengths} is missing.`, fix: 'Copy the bundle again, or give one file.' });

  async function filesOf(split: string): Promise<SequenceFile[]> {
    const pattern = split === 'val' ? SPLITS.val : split;
    const paths = pathsOf(folder, format, pattern);
    checkShards(paths, pathsOf(whole, format, pattern));
    const boundaries = isFlat ? boundariesOf(design, isRecord(manifest.counts) ? manifest.counts : {}, split) : {};
    const indexed = format === 'litdata' && paths.length > 0 ? await litdataDetails(folder, paths[0]) : {};
    const files: SequenceFile[] = [];
    for (const path of paths) {
      const file = { ...(await fileIn(folder, path)), ...indexed };
      // Tokens that lie end to end can borrow the lengths of an array with the same rows.
      const stem =
        format === 'bin' ? path.replace(/\.bin(\.gz)?$/, '') : format === 'litdata' && paths.length === 1 && split;
      const lengths = stem ? await firstOf(folder, [`${stem}_lengths`], ['.npy', '.pt']) : file.lengths;
      const known = { ...file.known, ...(isOurs && OUR_CHOICES[format]), ...(!lengths && boundaries) };
      files.push({ ...file, lengths, known, isUnpadded: isOurs, wordIds });
    }
    return files;
  }
  const named = Object.keys(Object(manifest.counts)).flatMap((key) => /^(test_\w+)_rows$/.exec(key)?.[1] ?? []);
  const splits: Splits = { train: await filesOf('train') };
  for (const name of ['val', 'test', ...named]) Object.assign(splits, { [name]: await filesOf(name) });
  return splits;
}

/** The file that the others go with, where a user picked one with its lengths, mask or index. */
export function mainFileIn({ sizes }: Folder): string | undefined {
  const main = [...sizes.keys()].filter(
    (path) => !/(_lengths|_mask|_labels|_metadata)\.\w+(\.gz)?$|^index\.json$/.test(path),
  );
  return main.length === 1 && sizes.size > 1 ? main[0] : undefined;
}

/** One file of a folder, which may itself be a zipped bundle. */
export async function splitsOfFile(folder: Folder, path: string, choices: Choices, reading: Reading): Promise<Splits> {
  const file = { ...(await fileIn(folder, path)), ...(isChunkName(path) && (await litdataDetails(folder, path))) };
  const unpacked = await unpack(file.source, SEQUENCE_LIMIT, newReading());
  const isBundle = unpacked.format === 'zip' && !isNpz(path, unpacked.folder);
  return isBundle ? splitsIn(unpacked.folder, choices, reading) : { train: [file] };
}

/** Adds the validation files, lengths or mask that the user named separately. */
export function withAdded(splits: Splits, added: { val?: Splits['train']; lengths?: Source; mask?: Source }): Splits {
  const { val = splits.val ?? [], lengths, mask } = added;
  if (!lengths && !mask) return { ...splits, val };
  if (splits.train.length > 1)
    throw new InputError({ cause: 'One lengths file or mask cannot serve several shards.', fix: 'Give one shard.' });
  const [file] = splits.train;
  const known = { ...file.known, ...(lengths && { seqLength: undefined, endToken: undefined }) };
  return { ...splits, val, train: [{ ...file, known, lengths, mask }] };
}

/**
 * Recognises file formats by their first bytes, since file names are often wrong, and names those that are not read.
 */
import { InputError } from '../settings/problem';
import { decodeText } from './decode';

export const SIGNATURE_BYTES = 1024;
const SIGNATURE_CHARACTERS = 65_536;

const UNPACK = 'Unpack it first; gzip and zip are read as they are.';
const AS_CSV = 'Save it as CSV or .xlsx.';
const AS_DATA = 'Save it as CSV, JSONL, Parquet or .npy.';
const AS_TRIPLES = 'Convert it to N-Triples or TSV.';

type Foreign = readonly [name: string, pattern: RegExp, fix: string];

/** Binary formats that are not read. The patterns match the first bytes, written in hexadecimal. */
const FOREIGN_BYTES: readonly Foreign[] = [
  ['compressed with bzip2', /^425a683\d(314159|177245)/, UNPACK],
  ['compressed with xz', /^fd377a585a00/, UNPACK],
  ['compressed with Zstandard', /^28b52ffd/, UNPACK],
  ['compressed with LZ4', /^04224d18/, UNPACK],
  ['a 7z archive', /^377abcaf271c/, UNPACK],
  ['a RAR archive', /^526172211a07/, UNPACK],
  ['a tar archive', /^.{514}7573746172(00|202000)/, UNPACK],
  ['an old Excel workbook (.xls), or one with a password', /^d0cf11e0/, AS_CSV],
  ['Arrow or Feather', /^(4152524f5731|46454131|ffffffff.{6}0010000000)/, AS_DATA],
  ['HDF5', /^894844460d0a/, AS_DATA],
  ['a Python pickle, which could run code', /^80(0[45]95|0[23](5d|7d|63|28|8a))/, AS_DATA],
  ['safetensors', /^.{8}000000007b22/, AS_DATA],
  ["R's own format (.rds or .RData)", /^(524458\d\d0a|580a000000)/, AS_DATA],
  ['an SQLite database', /^53514c69746520666f726d6174/, AS_DATA],
  ['a MATLAB file', /^4d41544c414220352e30/, AS_DATA],
  ["Megatron's index of a .bin", /^4d4d4944494458/, 'Give the .bin, with its end token.'],
  ['a PDF', /^255044462d/, AS_DATA],
  ['a picture', /^(89504e470d0a|ffd8ffe|474946383[79]61)/, AS_DATA],
  ['UTF-32 text', /^(fffe0000|0000feff)/, 'Save it as UTF-8.'],
];

/** Text formats that are not read. The patterns match the text from its first line that is not a comment. */
const FOREIGN_TEXT: readonly Foreign[] = [
  ['a Git LFS pointer, not the data itself', /^version https:\/\/git-lfs/, 'Fetch the data with git lfs pull.'],
  ['Turtle', /^(@?prefix\s+\S*:|@base|base(?=\s+<\w+:\S*>[ \t]*\n))\s*</i, AS_TRIPLES],
  ['RDF/XML', /^\s*(<\?xml[\s\S]*)?<rdf:RDF/, AS_TRIPLES],
  ['HTML', /^\s*<(!doctype html|html[ >]|table[ >])/i, AS_DATA],
  ['XML', /^\s*<\?xml/, AS_DATA],
  ['a table drawn with box characters', /^(shape: .*\r?\n)?[┌╭╒╔┏][─═━]/, AS_DATA],
  ['a LaTeX table', /^\\begin\{(tabular|table|longtable)/, AS_DATA],
  ['ARFF', /^@relation [^@]+@attribute/i, AS_DATA],
];

const READABLE = { gzip: /^1f8b08/, zip: /^504b(0304|0506)/, npy: /^934e554d5059/, parquet: /^50415231(15|00)/ };

export function unreadFormat(name: string, fix: string): InputError {
  return new InputError({ cause: `The file is ${name}, and that is not read.`, fix });
}

export const turtleError = (): InputError => unreadFormat('Turtle', AS_TRIPLES);

/**
 * Throws an error that names the format if the text is in one that is not read, however long its opening comments are.
 */
export function refuseForeignText(text: string): void {
  const start = Math.max(0, text.search(/^[ \t]*[^#%\s]/m));
  const head = text.slice(start, start + SIGNATURE_CHARACTERS).trimStart();
  const foreign = FOREIGN_TEXT.find(([, pattern]) => pattern.test(head));
  if (foreign) throw unreadFormat(foreign[0], foreign[2]);
}

/**
 * The format of a file, which is `binary` if it has no signature and is not text. A known format that is not read
 * throws an error that names it.
 */
export function signatureOf(name: string, head: Uint8Array): keyof typeof READABLE | 'text' | 'binary' {
  const hex = Array.from(head, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const readable = (['gzip', 'zip', 'npy', 'parquet'] as const).find((format) => READABLE[format].test(hex));
  // Bare tokens can spell any short mark by chance.
  if (/\.bin$/i.test(name) && readable !== 'npy' && readable !== 'zip') return 'binary';
  if (readable) return readable;
  const foreign = FOREIGN_BYTES.find(([, pattern]) => pattern.test(hex));
  if (foreign) throw unreadFormat(foreign[0], foreign[2]);
  const text = decodeText(head);
  refuseForeignText(text);
  return /[^\P{Cc}\s\x7f-\x9f]/u.test(text.replace(/\cZ\s*$/, '')) ? 'binary' : 'text';
}

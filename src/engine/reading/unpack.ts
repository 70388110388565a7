/** The first step of every read: removes compression, enforces the size limit, and tells what format is inside. */
import { formatBytes } from '../settings/numbers';
import { InputError } from '../settings/problem';
import type { Folder } from './archive';
import { gunzip } from './gzip';
import type { Reading } from './reading';
import { SIGNATURE_BYTES, signatureOf, unreadFormat } from './signatures';
import { headOf, type Source, seekable } from './source';

const MAX_LAYERS = 3;
/**
 * The least expansion that is assumed of a gzip file, whose last four bytes give its size only up to 4 GB and only for
 * its last member.
 */
const USUAL_GZIP_RATIO = 3;

export interface Limit {
  readonly bytes: number;
  readonly fix: string;
}

export type Unpacked =
  | { readonly format: 'text' | 'binary' | 'npy' | 'parquet'; readonly source: Source }
  | { readonly format: 'xlsx' | 'pt' | 'zip'; readonly source: Source; readonly folder: Folder };

/**
 * Throws if a size is over the limit. `counted` says whether the bytes are the whole file, what has come of it so far,
 * or what it has unpacked to so far.
 */
export function checkSize(bytes: number, limit: Limit, counted: 'whole' | 'so far' | 'unpacked' = 'whole'): void {
  if (bytes <= limit.bytes) return;
  const [size, most] = [formatBytes(bytes), formatBytes(limit.bytes)];
  const cause =
    counted === 'whole' && size !== most
      ? `The file has ${size}, and the limit is ${most}.`
      : `The file ${counted === 'unpacked' ? 'unpacks to' : 'has'} more than ${most}, which is the limit.`;
  throw new InputError({ cause, fix: limit.fix });
}

async function* inflated(packed: Source, limit: Limit): AsyncIterable<Uint8Array> {
  let bytes = 0;
  for await (const chunk of gunzip(packed)) {
    bytes += chunk.length;
    checkSize(bytes, limit, 'unpacked');
    yield chunk;
  }
}

async function gunzipped(packed: Source, limit: Limit): Promise<Source> {
  const tail = await packed.slice?.(Math.max(0, packed.size - 4), packed.size);
  const declared = tail?.reduceRight((size, byte) => size * 256 + byte, 0) ?? 0;
  return {
    name: packed.name.replace(/\.gz$/i, ''),
    size: Math.min(limit.bytes, Math.max(declared, USUAL_GZIP_RATIO * packed.size)),
    stream: () => inflated(packed, limit),
  };
}

async function openZip(source: Source): Promise<Folder> {
  const { zipArchive } = await import('./zip-archive');
  return zipArchive(await seekable(source)).catch(() => {
    throw new InputError({ cause: 'The zip is damaged, or it was cut short.', fix: 'Copy or download it again.' });
  });
}

function kindOfZip({ sizes }: Folder): 'xlsx' | 'pt' | 'zip' {
  if (sizes.has('xl/workbook.xml')) return 'xlsx';
  if (sizes.has('data.pkl')) return 'pt';
  const asCsv = 'Save it as CSV or .xlsx.';
  if (sizes.has('xl/workbook.bin')) throw unreadFormat('a binary Excel workbook (.xlsb)', asCsv);
  if (sizes.has('mimetype') && sizes.has('content.xml')) throw unreadFormat('OpenDocument (.ods)', asCsv);
  if (sizes.has('word/document.xml')) throw unreadFormat('a Word document', asCsv);
  if (sizes.has('Index/Document.iwa')) throw unreadFormat("from Apple's Numbers or Pages", asCsv);
  return 'zip';
}

/** A zip of one file counts as that file, compressed. The limit does not apply to a zip of several. */
export async function unpack(file: Source, limit: Limit, reading: Reading): Promise<Unpacked> {
  let source = file;
  for (let layer = 0; layer <= MAX_LAYERS; layer++) {
    const format = signatureOf(source.name, await headOf(source.stream(), SIGNATURE_BYTES));
    if (format !== 'zip') checkSize(source.size, limit, layer > 0 ? 'unpacked' : 'whole');
    if (format === 'gzip') source = await gunzipped(source, limit);
    else if (format === 'zip') {
      const folder = await openZip(source);
      const [only, ...others] = folder.sizes.keys();
      if (only === undefined || others.length > 0) return { format: kindOfZip(folder), source, folder };
      source = await folder.open(only);
    } else return { format, source };
    reading.format.push(format);
  }
  throw new InputError({ cause: 'The file is packed many times over.', fix: 'Unpack it first.' });
}

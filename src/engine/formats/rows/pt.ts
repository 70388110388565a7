/**
 * A file of `torch.save` with one int64 tensor: a stored zip of the raw data and a pickle that describes it. It is
 * hashed as it is made, so each checksum follows its entry. Its records are part of a design's data, and must not change.
 */
import { TextReader, Uint8ArrayReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import { ByteWriter } from '../bytes/byte-writer';
import { PICKLE, pickledGlobal, pickledInteger, pickledText, pickledTuple } from '../bytes/pickle';
import { streamOfChunks, ZIP_OPTIONS } from '../zip/zip-stream';

/** The tensor's entry comes first, and with a 30-byte header and a 20-byte Zip64 field this name aligns the data at byte 64. */
const DATA_NAME = 'archive/data/0';
const OPTIONS = { ...ZIP_OPTIONS, level: 0 };

function tensorPickle(shape: readonly number[]): Uint8Array {
  const size = shape.reduce((product, length) => product * length);
  const strides = shape.length === 2 ? [shape[1], 1] : [1];
  const storage = pickledTuple(
    pickledText('storage'),
    pickledGlobal('torch', 'LongStorage'),
    pickledText('0'),
    pickledText('cpu'),
    pickledInteger(size),
  );
  const noHooks = pickledGlobal('collections', 'OrderedDict') + PICKLE.emptyTuple + PICKLE.call;
  const [sizes, steps] = [shape, strides].map((numbers) => pickledTuple(...numbers.map(pickledInteger)));
  const tensor =
    pickledGlobal('torch._utils', '_rebuild_tensor_v2') +
    pickledTuple(storage + PICKLE.persistentId, pickledInteger(0), sizes, steps, PICKLE.false, noHooks);
  return new ByteWriter().text(PICKLE.start + tensor + PICKLE.call + PICKLE.stop).take();
}

export async function* ptChunks(shape: readonly number[], data: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const pipe = new TransformStream<Uint8Array, Uint8Array>();
  const failure = new AbortController();
  async function writeEntries(zip: ZipWriter<unknown>): Promise<void> {
    await zip.add(DATA_NAME, streamOfChunks(data));
    await zip.add('archive/data.pkl', new Uint8ArrayReader(tensorPickle(shape)));
    await zip.add('archive/byteorder', new TextReader('little'));
    await zip.add('archive/version', new TextReader('3\n'));
    await zip.close();
  }
  const reader = pipe.readable.getReader();
  writeEntries(new ZipWriter(pipe.writable, OPTIONS)).catch((error: unknown) => {
    failure.abort(error);
    return reader.cancel().catch(() => undefined);
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
  failure.signal.throwIfAborted();
}

/** litData's token chunks, as its `TokensLoader` reads them. Each chunk here is one item. */
import { INTEGER_BYTES } from './arrays';

export const CHUNK_HEADER_BYTES = 12;
/** litData's own numbers for PyTorch's types. */
const TYPE_CODES = { int16: 13, int32: 16 };

export function litdataType(vocabSize: number): keyof typeof TYPE_CODES {
  return vocabSize <= 32_768 ? 'int16' : 'int32';
}

export function chunkName(chunk: number): string {
  return `chunk-0-${chunk}.bin`;
}

/** The number of items, then where the item starts and ends. */
export function chunkHeader(dataBytes: number): Uint8Array {
  return new Uint8Array(Uint32Array.of(1, CHUNK_HEADER_BYTES, CHUNK_HEADER_BYTES + dataBytes).buffer);
}

export function litdataIndex(tokensOfChunks: readonly number[], vocabSize: number): object {
  const type = litdataType(vocabSize);
  const chunks = tokensOfChunks.map((dim, chunk) => ({
    chunk_bytes: CHUNK_HEADER_BYTES + dim * INTEGER_BYTES[type],
    chunk_size: 1,
    dim,
    filename: chunkName(chunk),
  }));
  const config = {
    chunk_bytes: chunks.reduce((most, chunk) => Math.max(most, chunk.chunk_bytes), 0),
    chunk_size: null,
    compression: null,
    data_format: [`no_header_tensor:${TYPE_CODES[type]}`],
    data_spec: JSON.stringify([1, { type: null, context: null, children_spec: [] }]),
    encryption: null,
    item_loader: 'TokensLoader',
  };
  return { chunks, config };
}

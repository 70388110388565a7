/** The options and streams with which zip.js is called. */
import { FIXED_DATE } from './zip-container';

export const ZIP_OPTIONS = { zip64: true, rawLastModDate: FIXED_DATE, extendedTimestamp: false, useWebWorkers: false };

export function streamOfChunks(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  return new ReadableStream({
    async pull(controller) {
      let next = await iterator.next();
      while (!next.done && next.value.length === 0) next = await iterator.next();
      // Streams queue what they are given, and generators reuse their buffers, hence the copy.
      if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  });
}

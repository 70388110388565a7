/** The date is 1 January 1980, so that the same design gives the same zip whenever and wherever it is made. */
export const ZIP_OPTIONS = { zip64: true, rawLastModDate: 0x0021_0000, extendedTimestamp: false, useWebWorkers: false };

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

/** Bytes that nothing will overwrite, as a stream that does not copy them. */
export function streamOfOne(bytes: Uint8Array): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
}

/** The content of one file as a stream of bytes with a known size, and ways to make one from text, JSON or rows. */
import { sumOf } from '../../arithmetic/sum';
import { spreadBefore } from '../../random/share';
import { ByteWriter } from './byte-writer';

export interface Size {
  readonly bytes: number;
  readonly exact: boolean;
}

export function totalSize(sizes: readonly Size[]): Size {
  return { bytes: sumOf(sizes, ({ bytes }) => bytes), exact: sizes.every(({ exact }) => exact) };
}

/** One file, made on demand. */
export interface Content {
  /** A chunk is valid until the next one is asked for, of any file. */
  chunks(): Iterable<Uint8Array>;
  /** The size by arithmetic or from a small sample, which is always quick. */
  estimate(): Size;
}

const CHUNK_BYTES = 256 * 1024;
/** A file of up to this many rows is measured whole; a longer one is estimated from a sample. */
const MEASURED_ROWS = 1000;
/** This is a prime, so that the sample does not keep step with rows that take turns, as relationships do. */
const SAMPLED_ROWS = 251;

export function bytesContent(bytes: Uint8Array): Content {
  return { chunks: () => [bytes], estimate: () => ({ bytes: bytes.length, exact: true }) };
}

export function textContent(text: string): Content {
  return bytesContent(new TextEncoder().encode(text));
}

export function jsonContent(value: unknown): Content {
  return textContent(`${JSON.stringify(value, null, 2)}\n`);
}

/** A file of many rows, each of which can be written on its own. */
export function rowsContent(rows: number, writeRow: (writer: ByteWriter, row: number) => void): Content {
  return {
    *chunks() {
      const writer = new ByteWriter();
      for (let row = 0; row < rows; row++) {
        writeRow(writer, row);
        if (writer.length >= CHUNK_BYTES) yield writer.take();
      }
      if (writer.length > 0) yield writer.take();
    },
    estimate() {
      const writer = new ByteWriter();
      const sampled = rows <= MEASURED_ROWS ? rows : SAMPLED_ROWS;
      let bytes = 0;
      for (let sample = 0; sample < sampled; sample++) {
        writeRow(writer, spreadBefore(sample, rows, sampled));
        bytes += writer.take().length;
      }
      return { bytes: rows === sampled ? bytes : Math.round((bytes / sampled) * rows), exact: rows === sampled };
    },
  };
}

export function joinContents(...parts: (Content | string)[]): Content {
  const contents = parts.map((part) => (typeof part === 'string' ? textContent(part) : part));
  return {
    *chunks() {
      for (const content of contents) yield* content.chunks();
    },
    estimate: () => totalSize(contents.map((content) => content.estimate())),
  };
}

/** The exact size. Where no arithmetic gives it, this generates the file. */
export function measure(content: Content): number {
  const estimate = content.estimate();
  if (estimate.exact) return estimate.bytes;
  let bytes = 0;
  for (const chunk of content.chunks()) bytes += chunk.length;
  return bytes;
}

/** A file that takes a search to lay out, and so is laid out only when it is written or measured. */
export function lazyContent(make: () => Content, roughBytes: () => number): Content {
  let content: Content | undefined;
  return {
    chunks() {
      content ??= make();
      return content.chunks();
    },
    estimate: () => ({ bytes: Math.round(roughBytes()), exact: false }),
  };
}

/** One line of JSON for each record. */
export function jsonLinesContent(count: number, recordOf: (row: number) => object): Content {
  return rowsContent(count, (writer, row) => writer.utf8(JSON.stringify(recordOf(row))).text('\n'));
}

/** One JSON list of records, with each on its own line. */
export function jsonListContent(count: number, recordOf: (row: number) => object): Content {
  const records = rowsContent(count, (writer, row) =>
    writer.text(row > 0 ? ',\n' : '\n').utf8(JSON.stringify(recordOf(row))),
  );
  return joinContents('[', records, '\n]\n');
}

/** The same files, with a prefix before each name. */
export function prefixedContents(prefix: string, contents: Readonly<Record<string, Content>>): Record<string, Content> {
  return Object.fromEntries(Object.entries(contents).map(([name, content]) => [prefix + name, content]));
}

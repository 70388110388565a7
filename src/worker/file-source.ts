import type { Source } from '../engine/reading/source';

const READ_BYTES = 1024 * 1024;

export function sourceOfFile(file: File, onBytes?: (bytes: number) => void): Source {
  return {
    name: file.name,
    size: file.size,
    async *stream() {
      for (let start = 0; start < file.size; start += READ_BYTES) {
        const chunk = new Uint8Array(await file.slice(start, start + READ_BYTES).arrayBuffer());
        yield chunk;
        onBytes?.(chunk.length);
      }
    },
  };
}

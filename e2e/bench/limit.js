// One thread that only hashes and writes. Usage: limit.js FOLDER BYTES FILES
import { createHash } from 'node:crypto';
import { closeSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';

const [folder, bytes, files] = process.argv.slice(2);
const chunk = Buffer.alloc(256 * 1024, ' 0123');
mkdirSync(folder);
for (let file = 0; file < files; file++) {
  const descriptor = openSync(join(folder, String(file)), 'w');
  const hash = createHash('sha256');
  for (let left = Math.round(bytes / files); left > 0; ) {
    const written = writeSync(descriptor, chunk, 0, Math.min(left, chunk.length));
    hash.update(chunk.subarray(0, written));
    left -= written;
  }
  hash.digest();
  closeSync(descriptor);
}

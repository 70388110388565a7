// One thread that only reads and hashes every second file of a bundle. Usage: read-limit.js FOLDER 0|1
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';

const [folder, half] = process.argv.slice(2);
const { files } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
const chunk = Buffer.alloc(256 * 1024);
for (const { path } of files.filter((_, place) => place % 2 === Number(half))) {
  const descriptor = openSync(join(folder, path));
  const hash = createHash('sha256');
  for (let read = 1; read > 0; hash.update(chunk.subarray(0, read))) read = readSync(descriptor, chunk);
  hash.digest();
  closeSync(descriptor);
}

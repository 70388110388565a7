import { createHash } from 'node:crypto';
import { inflateRawSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { deflate } from './deflate';

/** Bytes below `variety`, so that a small one gives many matches and 256 gives none. */
function bytesOf(length, variety) {
  const noise = createHash('shake256', { outputLength: length }).update('seed').digest();
  return Buffer.from(noise.map((byte) => byte % variety));
}

async function deflated(file, chunkBytes) {
  const [chunks, parts] = [[], []];
  for (let from = 0; from < file.length; from += chunkBytes) chunks.push(file.subarray(from, from + chunkBytes));
  const checksum = await deflate(chunks, (data) => void parts.push(Buffer.from(data)));
  return { data: Buffer.concat(parts), checksum };
}

it.each([
  [0, 1],
  [1, 1],
  [300_000, 4],
  [300_000, 256],
])('gives one raw stream and nothing else for %d bytes of %d kinds, however they are cut', async (length, variety) => {
  const file = bytesOf(length, variety);
  const { data, checksum } = await deflated(file, Infinity);
  const { buffer, engine } = inflateRawSync(data, { info: true });
  expect([buffer.equals(file), engine.bytesWritten, checksum.bytes]).toEqual([true, data.length, length]);
  expect((await deflated(file, 1001)).data.equals(data)).toBe(true);
});

it('fails as its output does', async () => {
  const full = new Error('The disk is full.');
  await expect(deflate([bytesOf(300_000, 256)], () => Promise.reject(full))).rejects.toBe(full);
});

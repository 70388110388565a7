import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { everyMember } from './gzip';

async function unpacked(pieces) {
  const chunks = [];
  const stream = async function* () {
    yield* pieces;
  };
  for await (const chunk of everyMember({ name: 'file.gz', size: 0, stream })) chunks.push(chunk);
  return Buffer.concat(chunks);
}

const parts = [randomBytes(70_000), Buffer.alloc(0), Buffer.from('the end')];
const members = parts.map((part) => gzipSync(part));
const whole = Buffer.concat(members);

it('unpacks every member, wherever the pieces end', async () => {
  const inLastHeader = whole.length - members[2].length + 1;
  const cuts = [
    [whole],
    members,
    [whole.subarray(0, inLastHeader), whole.subarray(inLastHeader)],
    [whole, Buffer.alloc(9)],
  ];
  for (const pieces of cuts) expect((await unpacked(pieces)).equals(Buffer.concat(parts))).toBe(true);
});

it('refuses a member that is cut short or has a wrong checksum', async () => {
  await expect(unpacked([whole.subarray(0, -3)])).rejects.toThrow('unexpected end of file');
  const damaged = Buffer.from(whole);
  damaged[5000] ^= 1;
  await expect(unpacked([damaged])).rejects.toThrow('incorrect data check');
});

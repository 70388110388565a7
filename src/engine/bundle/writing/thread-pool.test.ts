import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { joinChecksums } from '../../formats/zip/crc32';
import { buildInOrder } from './thread-pool';

/** A file builder that takes some turns of the event loop over each order. */
const fileBuilderOf =
  (delays, log) =>
  async ({ file }) => {
    log?.push(file);
    for (let left = delays[file % delays.length]; left > 0; left--) await setImmediate();
    if (file < 0) throw new Error('broken');
    return { data: Uint8Array.of(file), tally: {} };
  };
const ordersOf = (files) => files.map((file) => ({ file }));

it('hands results back in order, makes each once, and keeps few of them waiting', async () => {
  const delays = fc.array(fc.nat(5), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(fc.nat(60), delays, fc.array(delays, { maxLength: 3 }), async (count, own, others) => {
      const files = [...Array(count).keys()];
      const [begun, ended] = [[], []];
      const helpers = others.map(async (delays) => fileBuilderOf(delays, begun));
      const pool = { own: fileBuilderOf(own, begun), helpers, pause: setImmediate };
      for await (const { data } of buildInOrder(ordersOf(files), pool)) {
        expect(begun.length - ended.length).toBeLessThanOrEqual(3 * (helpers.length + 1));
        ended.push(data[0]);
      }
      expect([begun, ended]).toEqual([files, files]);
    }),
  );
});

it('gives helpers work, does without those that never start, and throws a failure in its turn', async () => {
  const [helped, ended] = [[], []];
  const helpers = [new Promise(() => undefined), Promise.resolve(fileBuilderOf([1], helped))];
  const run = async () => {
    const pool = { own: fileBuilderOf([2]), helpers, pause: setImmediate };
    for await (const { data } of buildInOrder(ordersOf([0, 1, 2, 3, -1, 5]), pool)) ended.push(data[0]);
  };
  await expect(run()).rejects.toThrow('broken');
  expect(ended).toEqual([0, 1, 2, 3]);
  expect(helped.length).toBeGreaterThan(1);
});

it("joins the checksums of pieces into zlib's checksum of the whole", () => {
  const sumOf = (bytes) => ({ bytes: bytes.length, crc32: crc32(bytes) });
  fc.assert(
    fc.property(fc.array(fc.uint8Array({ maxLength: 3000, size: 'max' })), (pieces) => {
      expect(pieces.map(sumOf).reduce(joinChecksums, sumOf(Buffer.alloc(0)))).toEqual(sumOf(Buffer.concat(pieces)));
    }),
  );
});

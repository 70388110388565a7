import fc from 'fast-check';
import { expect, it } from 'vitest';
import { gramHashOf } from '../analysis/measures/top-patterns';
import { streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import { Random } from '../random/random';
import { expectOutcomes } from '../testing/outcomes';
import { range } from '../testing/statistics';
import { instanceFor, nextAddress } from './instance';
import { drawRows, feistel, gramKeys, joinTexts, LEAST_IDS, readIds } from './kernels';

const between = (min, max) => fc.integer({ min, max });
const bytesOf = (text) => new TextEncoder().encode(text);

it('draws the rows that Random gives one number at a time, and writes nothing past them', () => {
  const sizes = fc.oneof(between(1, 9), between(1, 2 ** 21), fc.constant(2 ** 21));
  fc.assert(
    fc.property(fc.nat(), between(4, 11), between(1, 40), sizes, (seed, rows, width, size) => {
      const random = new Random(streamOf(seed, 'test'));
      const values = new Int32Array(rows * width + 1).fill(-1);
      expect(drawRows(values, { rows, width, size }, (row) => random.start(row * 2 ** 30).state)).toBe(true);
      const expected = range(rows).flatMap((row) => {
        random.start(row * 2 ** 30);
        return range(width).map(() => random.below(size));
      });
      expect([...values]).toEqual([...expected, -1]);
    }),
  );
});

it('fills a range of a permutation as `at` does, also where a value falls outside it and for the largest sizes', () => {
  const sizes = fc.oneof(between(LEAST_IDS, 300), between(300, 2 ** 30), between(2 ** 30 - 9, 2 ** 31 - 1));
  fc.assert(
    fc.property(fc.nat(), sizes, fc.boolean(), (seed, size, atEnd) => {
      const permutation = new Permutation(streamOf(seed, 'test'), size);
      const values = new Float64Array(Math.min(size, 301));
      const first = atEnd ? size - values.length : 0;
      permutation.fill(values, first);
      expect([...values]).toEqual(range(values.length).map((place) => permutation.at(first + place)));
      const twice = Array.from(values, (value) => permutation.at(value));
      permutation.apply(values);
      expect([...values]).toEqual(twice);
    }),
  );
  const runsOn = (side) =>
    feistel(new Float64Array(LEAST_IDS), { keys: Int32Array.of(1, 2), columns: side, rows: side, size: side * side });
  expect([2 ** 15, 2 ** 16].map(runsOn)).toEqual([true, false]);
});

it('joins texts, from whichever table it is given', () => {
  const cases = fc
    .constantFrom(1, 4, 8, 12)
    .chain((stride) =>
      fc.tuple(
        fc.constant(stride),
        fc.array(fc.string({ maxLength: 8 * stride, size: 'max' }), { minLength: 1 }),
        fc.array(fc.nat(), { minLength: LEAST_IDS, maxLength: 300, size: 'max' }),
      ),
    );
  fc.assert(
    fc.property(cases, ([stride, texts, picks]) => {
      const text = new Float64Array(bytesOf(texts.map((one) => one.padEnd(8 * stride, '#')).join('')).buffer);
      const ids = picks.map((pick) => pick % texts.length);
      const expected = `...${ids.map((id) => texts[id]).join('')}`;
      const bytes = bytesOf('.'.repeat(expected.length + 1));
      const lengths = Uint8Array.from(texts, ({ length }) => length);
      expect(joinTexts(bytes, 3, { text, lengths, stride }, Int32Array.from(ids))).toBe(expected.length);
      expect(new TextDecoder().decode(bytes)).toBe(`${expected}.`);
    }),
  );
});

it('keeps a table whole while other loops use the memory', () => {
  const texts = { text: new Float64Array(bytesOf('ab......c.......').buffer), lengths: Uint8Array.of(2, 1), stride: 1 };
  const joined = () => {
    const bytes = new Uint8Array(60);
    joinTexts(
      bytes,
      0,
      texts,
      Int32Array.from(range(40), (place) => place % 2),
    );
    return new TextDecoder().decode(bytes);
  };
  expect(joined()).toBe('abc'.repeat(20));
  gramKeys(new Int32Array(1e6), new Int32Array(1e6).fill(-1), -1);
  expect(joined()).toBe('abc'.repeat(20));
  readIds(bytesOf('1,2,3'), 0, 44);
  expect(joined()).toBe('abc'.repeat(20));
});

it('copies resident arrays again from the first one that has changed', () => {
  const instance = instanceFor(0);
  const [shared, one, other] = [1, 2, 3].map((value) => new Int32Array(5).fill(value));
  const firstsOf = (...arrays) => {
    instance.keepResident(...arrays);
    return arrays.map((_, place) => instance.integers[(place * nextAddress(0, shared.byteLength)) / 4]);
  };
  expect(firstsOf(shared, one, other)).toEqual([1, 2, 3]);
  expect(firstsOf(shared, other)).toEqual([1, 3]);
  expect(firstsOf(one, other, other)).toEqual([2, 3, 3]);
  // An array that is taken to be there is not read again.
  one.fill(9);
  expect(firstsOf(one, shared)).toEqual([2, 1]);
});

it('hashes 3-grams as the counter of patterns does', () => {
  fc.assert(
    fc.property(fc.int32Array({ minLength: 3 }), fc.integer(), (tokens, mask) => {
      const keys = new Int32Array(tokens.length);
      expect(gramKeys(keys, tokens, mask)).toBe(true);
      expect([...keys.subarray(0, -2)]).toEqual(
        range(tokens.length - 2).map((place) => gramHashOf(tokens, place) & mask),
      );
    }),
  );
});

it('reads what a regular expression reads, and leaves longer numbers and all else to the plain loop', () => {
  const number = fc.stringMatching(/^\d{1,8}$/);
  const anyByte = between(0, 255).map((byte) => String.fromCharCode(byte));
  const list = fc.array(fc.tuple(number, fc.constantFrom(',', ', ')), { maxLength: 4 });
  const ending = fc.array(fc.oneof(anyByte, fc.constantFrom(...']\n ,/:-.')), { maxLength: 3 });
  const saw = expectOutcomes('read', 'declined');
  fc.assert(
    fc.property(list, number, ending, (first, last, rest) => {
      const text = [first, last, rest].flat(2).join('');
      const read = readIds(Buffer.from(`[${text}`, 'latin1'), 1, 44);
      const [match] = /^\d*(, ?\d*)*/.exec(text);
      const numbers = match.split(/, ?/);
      const isPlain = numbers.every(({ length }) => length >= 1 && length <= 7);
      saw(isPlain ? 'read' : 'declined');
      expect(read && [[...read.ids], read.end]).toEqual(isPlain ? [numbers.map(Number), 1 + match.length] : undefined);
    }),
    { numRuns: 2000 },
  );
});

it('reads no digits of earlier bytes after the end', () => {
  readIds(bytesOf('1234567,1234567'), 0, 44);
  expect([...readIds(bytesOf('1,23'), 0, 44).ids]).toEqual([1, 23]);
});

it('takes as much as its memory holds, and declines more', () => {
  const runsOn = (tokens) => gramKeys(new Int32Array(tokens), new Int32Array(tokens), -1);
  expect([2 ** 22 - 128, 2 ** 22].map(runsOn)).toEqual([true, false]);
  const countIn = (ids) => readIds(bytesOf(`${'7,'.repeat(ids - 1)}7`), 0, 44)?.ids.length;
  expect([2 ** 23 - 256, 2 ** 23].map(countIn)).toEqual([2 ** 23 - 256, undefined]);
});

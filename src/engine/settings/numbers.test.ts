import { expect, it } from 'vitest';
import { formatBytes, formatCompact, formatCount, parseNumber } from './numbers';

it.each([
  ['100k', 100_000],
  ['1e5', 100_000],
  ['100,000', 100_000],
  ['100_000', 100_000],
  ['100\u202f000', 100_000],
  [' 1.1K ', 1100],
  ['2.5 M', 2_500_000],
  ['1t', 1e12],
  ['7%', 0.07],
  ['.5', 0.5],
  ['-3', -3],
])('reads %j', (text, value) => expect(parseNumber(text)).toBe(value));

it.each(['', '.', 'k', '0,5', '0,500', '1,00', '1 2', '1.2.3', '0x10', 'NaN', 'Infinity', '1e', '5 apples'])(
  'does not guess at %j',
  (text) => expect(parseNumber(text)).toBeUndefined(),
);

it('formats numbers for reading', () => {
  expect([0, 999, 1000, 1e13].map(formatCount)).toEqual(['0', '999', '1,000', '10,000,000,000,000']);
  expect([12, 999_499, 999_500, 3e8].map(formatCompact)).toEqual(['12', '999k', '1M', '300M']);
  expect([512, 17_400_000_000].map(formatBytes)).toEqual(['512 B', '17.4 GB']);
});

import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { rowsOf } from '../../testing/sequences';
import { readRules, rulesAsText } from './notations';

const designOf = (rules) => openDesign({ generator: 'grammar', num_train: 4000, rules }).design;

it('draws each rule as often as its weight says', async () => {
  const rows = await rowsOf(designOf('S -> 1 [0.9] | 2 [0.1]'));
  const ones = rows.filter(({ tokens }) => tokens[0] === 1).length;
  expect(Math.abs(ones - 3600)).toBeLessThan(4 * Math.sqrt(4000 * 0.9 * 0.1));
});

it.each([
  ['S -> 1 [.25] | 2 [0.75] | 3 [0]', [1, 3]],
  ['S -> 1 [0.333333]\nS -> 2 [0.666667]', [1, 2]],
  ['S -> 1 [2] | 2 [4]', [2, 4]],
  [{ S: ['1 [0.5]', '2 [0.5]'] }, [1, 1]],
])('repeats the rules of %j by their weights, and writes them back', (rules, copies) => {
  const read = designOf(rules).rules;
  expect(read.S).toEqual(copies.flatMap((count, place) => Array(count).fill([String(place + 1)])));
  expect(readRules(rulesAsText(read))).toEqual(read);
});

it('gives each quoted word a token of its own, after those that the rules have', () => {
  const { rules } = designOf(`# A comment.\nS -> N' 'saw' N' [1.0]\nN' -> "saw" | 'New York'|'a|b' | '7' | "don't"`);
  expect(rules).toEqual({
    S: [["N'", "'saw'", "N'"]],
    "N'": [["'saw'"], ["'New%20York'"], ["'a%7Cb'"], ['7'], ["'don't'"]],
    "'saw'": [['8']],
    "'New%20York'": [['9']],
    "'a%7Cb'": [['10']],
    "'don't'": [['11']],
  });
  expect(readRules(rulesAsText(rules))).toEqual(rules);
});

it('takes a symbol that has rules for a symbol, whatever it looks like', () => {
  expect(designOf("S -> 'a' [1]\n'a' -> 1\n[1] -> 2").rules.S).toEqual([["'a'", '[1]']]);
});

it.each([
  ['S -> 1 [0.5] | 2', /Only some rules of "S" have a weight/],
  ['S -> 1 [0.0000001] | 2 [0.9999999]', /too fine/],
])('refuses %s', (rules, message) => {
  expect(() => designOf(rules)).toThrow(message);
});

it.each([
  "Grammar with 2 productions (start state = S)\n    S -> 'a' [0.75]\n    S -> 'b' [0.25]",
  "S -> 'a' [0.75] | \\\n 'b' [0.25]",
  "S -> 'a' [0.75]\n  | 'b' [0.25]",
])('reads a grammar that is printed or spread over lines (%#)', async (text) => {
  expect(await rowsOf(designOf(text))).toEqual(await rowsOf(designOf("S -> 'a' [0.75] | 'b' [0.25]")));
});

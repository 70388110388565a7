import { describe, expect, it } from 'vitest';
import { baselinesOf } from '../analysis/baselines/split-baselines';
import { openDesign } from '../design/design';
import { slowIt } from '../testing/effort';
import { collect } from '../testing/sequences';
import { solve } from '../testing/solvers';
import { sum, tally } from '../testing/statistics';
import { sequencesDatasetOf } from './dataset';

async function drawn(settings, rows = 300) {
  const { train, design } = sequencesDatasetOf(openDesign({ ...settings, num_train: rows, num_val: 0 }).design);
  return { design, rows: await collect(train.batches()), baselines: await baselinesOf(train) };
}

it.each([
  ['cyclic', 2, 2],
  ['cyclic', 60, 60],
  ['symmetric', 4, 24],
  ['alternating', 5, 60],
])('state_tracking multiplies in the %s group of %d, with %d elements', async (group, group_degree, order) => {
  const { design, rows, baselines } = await drawn({ group, group_degree, word_length: 20 }, 60);
  for (const { tokens, labels } of rows) expect(labels).toEqual(solve({ input_ids: tokens }, design));
  expect(new Set(rows.flatMap(({ tokens }) => tokens.slice(0, -1))).size).toBe(order);
  expect([design.vocab_size, baselines.chanceAccuracy]).toEqual([order + 1, 1 / order]);
});

it('flip_flop goes from a write to a read, with the shares that were asked for', async () => {
  const { rows } = await drawn({ ignore_probability: 0.6, seq_length: 104 });
  expect(new Set(rows.map(({ tokens }) => `${tokens[0]} ${tokens.at(-2)}`))).toEqual(new Set(['2 3']));
  const counts = tally(
    rows.flatMap(({ tokens }) => tokens.slice(2, -2)),
    (token) => token,
  );
  for (const [token, share] of [
    [2, 0.2],
    [3, 0.2],
    [4, 0.6],
  ])
    expect(counts.get(token) / 15_000).toBeCloseTo(share, 1.6);
});

describe('dyck', () => {
  const SMALL = { bracket_kinds: 3, max_depth: 4, seq_length: 30, open_probability: 0.6 };

  /** What is open after a row, the most that was, whether brackets crossed, and the loss of its tokens by the rules. */
  function read(tokens, closesAll) {
    const open = [];
    let [deepest, crosses, loss] = [0, false, 0];
    for (const [place, token] of tokens.entries()) {
      const isFree = open.length > 0 && open.length < 4 && !(closesAll && open.length === 30 - place);
      if (place > 0) loss -= Math.log(token < 3 ? (isFree ? 0.6 : 1) / 3 : isFree ? 0.4 : 1);
      if (token < 3) deepest = Math.max(deepest, open.push(token));
      else {
        expect(open).toContain(token - 3);
        crosses ||= open.at(-1) !== token - 3;
        open.splice(open.lastIndexOf(token - 3), 1);
      }
    }
    return { left: open.length, deepest, crosses, loss };
  }

  slowIt.each([
    ['nested', true],
    ['nested', false],
    ['shuffled', true],
    ['shuffled', false],
  ])('in the %s form with close_all %s, keeps to the rules and has its baselines', async (dyck_form, close_all) => {
    const nested = dyck_form === 'nested';
    const { rows, baselines } = await drawn(
      { ...SMALL, dyck_form, close_all, ...(nested && { score_closers: false }) },
      1000,
    );
    const readings = rows.map(({ tokens }) => read(tokens, close_all));
    expect(Math.max(...readings.map(({ deepest }) => deepest))).toBe(4);
    expect([readings.some(({ crosses }) => crosses), readings.some(({ left }) => left > 0)]).toEqual([
      !nested,
      !close_all,
    ]);
    const openers = rows.flatMap(({ tokens }) => tokens.slice(1)).filter((token) => token < 3).length / 29_000;
    expect(baselines.chanceAccuracy).toBeCloseTo(Math.max(openers, 1 - openers) / 3, 2);
    expect(baselines.lowestLoss).toEqual(
      nested ? expect.closeTo(sum(readings.map(({ loss }) => loss)) / 29_000, 2) : undefined,
    );
  });
});

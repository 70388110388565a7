import { describe, expect, it } from 'vitest';
import { openDesign } from '../design/design';
import { sequencesDatasetOf } from '../sequences/dataset';
import { bundleOf, collect } from '../testing/sequences';
import { range, sum, tally } from '../testing/statistics';
import { shortcutFigures } from './baseline-figures';
import { sequencesPreview } from './sequences-preview';
import { shortcutRules } from './shortcut-rules';
import { checkShortcuts } from './shortcuts';
import { sweepFigures } from './sweep-preview';

const datasetOf = (settings) => sequencesDatasetOf(openDesign({ num_train: 2000, num_val: 1000, ...settings }).design);
const answersOf = ({ labels }) => labels.filter((label) => label !== -100);
const mean = (hits) => sum(hits) / hits.length;

async function measured(settings) {
  const dataset = datasetOf(settings);
  const [{ shortcuts }] = await checkShortcuts(dataset, 'thorough');
  const [train, val] = await Promise.all(dataset.splits.map((split) => collect(split.batches())));
  return {
    train,
    val,
    best: shortcuts[0],
    ...Object.fromEntries(shortcuts.map(({ name, accuracy }) => [name, accuracy])),
  };
}

describe('the shortcut check', () => {
  it('finds that the first value not yet seen again answers over half of recall, until answers are hidden', async () => {
    const { val, best } = await measured({ generator: 'associative_recall' });
    const hits = val.flatMap((row) => {
      const values = range(4).map((pair) => row.tokens[2 * pair + 1]);
      return answersOf(row).map(
        (answer, turn, all) => answer === values.find((value) => !all.slice(0, turn).includes(value)),
      );
    });
    expect(best).toEqual({ name: 'elimination', accuracy: mean(hits) });
    expect(best.accuracy).toBeGreaterThan(0.5);
    expect((await measured({ generator: 'associative_recall', answers_in_input: false })).elimination).toBe(0.25);
  });

  it('finds that counting what is left answers a third of selective copying', async () => {
    const { val, best } = await measured({ generator: 'selective_copy' });
    const hits = val.flatMap((row) =>
      answersOf(row).map((answer, turn, all) => {
        const left = [...tally(all.slice(turn))].sort(([a, ofA], [b, ofB]) => ofB - ofA || a - b);
        return answer === left[0][0];
      }),
    );
    expect(best).toEqual({ name: 'elimination', accuracy: mean(hits) });
    expect(best.accuracy).toBeCloseTo(0.33, 1);
    expect((await measured({ generator: 'selective_copy', answers_in_input: false })).best.accuracy).toBeLessThan(0.23);
  });

  it('finds that short arithmetic can be looked up, unless the splits are disjoint', async () => {
    const design = { generator: 'modular_arithmetic', max_operations: 1 };
    const { train, val, best } = await measured(design);
    const known = new Set(train.map(({ tokens }) => String(tokens)));
    const hits = val.map((row) => known.has(String(row.tokens)) || answersOf(row)[0] === 0);
    expect(best).toEqual({ name: 'lookup in training', accuracy: mean(hits) });
    const apart = await measured({ ...design, disjoint_splits: true });
    expect(apart['lookup in training']).toBe(apart['the commonest answer']);
  });

  it.each([
    ['the commonest answer', () => [[0, 0, 0], 2, 7]],
    ['the commonest answer at a position', (n) => [[0, 0, 0], 1 + (n % 2), 7 + (n % 2)]],
    ['copying from a fixed position', (n) => [[n + 1, 0, 0], 2, n + 1]],
    ['the previous token', (n) => [[n + 9, n % 3, 0], 2, 5 + (n % 3)]],
  ])('has a rule for %s', (name, rowAt) => {
    const rows = range(20)
      .map(rowAt)
      .map(([tokens, place, answer]) => ({ tokens: Int32Array.from(tokens), places: [place], answers: [answer] }));
    const rule = shortcutRules([]).find((one) => one.name === name);
    for (const row of rows.slice(0, 10)) rule.learn(row);
    expect(rows.slice(10).map((row) => rule.guess(row))).toEqual(rows.slice(10).map(({ answers }) => answers));
  });

  it('stands beside chance on the page and in the card, also with no held-out split', async () => {
    const design = { generator: 'associative_recall', num_train: 400, num_val: 0 };
    const { figures } = await sequencesPreview(datasetOf(design), 'thorough');
    const { value, note } = figures[figures.findIndex(({ id }) => id === 'chance_accuracy') + 1];
    expect([note, value > 0.45]).toEqual(['elimination', true]);
    expect((await bundleOf(design)).text('README.md')).toContain(
      `| train | ${Number((100 * value).toPrecision(4))}% (elimination) | 100 |`,
    );
  });
});

it.each([
  { generator: 'grammar' },
  { generator: 'grammar', depth: 2, seed: 3, end_token: true },
  { generator: 'markov', vocab_size: 6, order: 1, seq_length: 6, num_train: 40_000 },
  {
    generator: 'markov',
    vocab_size: 5,
    seq_length: 9,
    noise_probability: 0.3,
    length_variation: 0.5,
    num_train: 20_000,
  },
  { generator: 'latent_target' },
])('chance for %j is the share of the commonest token after the first', async (settings) => {
  const dataset = datasetOf({ num_val: 0, ...settings });
  const tokens = (await collect(dataset.train.batches())).flatMap((row) => row.tokens.slice(1));
  const { value } = (await sequencesPreview(dataset, 'quick')).figures.find(({ id }) => id === 'chance_accuracy');
  expect(Math.abs(value - Math.max(...tally(tokens).values()) / tokens.length)).toBeLessThan(0.006);
});

it.each([{ num_val: 0 }, { num_test: 50 }])('a quick preview keeps a place for each shortcut of %j', async (sizes) => {
  const dataset = datasetOf({ generator: 'associative_recall', ...sizes });
  const awaited = (await sequencesPreview(dataset, 'quick', 'lead')).figures.filter((figure) => figure.awaited);
  const arrived = await shortcutFigures(dataset, 'quick');
  const best = (await checkShortcuts(dataset, 'quick')).map(({ shortcuts }) => shortcuts[0].accuracy);
  expect(awaited.map(({ id }) => id)).toEqual(['best_shortcut', ...(sizes.num_test ? ['best_shortcut_test'] : [])]);
  expect(arrived).toMatchObject(awaited.map(({ id }, place) => ({ id, value: best[place], awaited: false })));
});

it('a sweep has the shortcut of each variant', async () => {
  const { design } = openDesign({ generator: 'associative_recall', sweep: { seed: [1, 2] } });
  const values = (await sweepFigures(design)).map(
    ({ figures }) => figures.find(({ id }) => id === 'best_shortcut').value,
  );
  expect(values.filter((value) => value > 0)).toHaveLength(2);
});

import { describe, expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { PRESETS } from '../../design/presets';
import { sequencesDatasetOf } from '../../sequences/dataset';
import { GENERATORS } from '../../sequences/registry';
import { slowIt } from '../../testing/effort';
import { bundleOf, collect } from '../../testing/sequences';
import { range, sum, tally } from '../../testing/statistics';
import { sequencesPreview } from '../sequences/sequences-preview';
import { sweepFigures } from '../sweeps/sweep-preview';
import { shortcutFigures } from './baseline-figures';
import { testRows, trainingRows } from './scored-rows';
import { shortcutRules } from './shortcut-rules';
import { checkShortcuts } from './shortcuts';
import { bestShortcuts } from './test-sets';

const datasetOf = (settings) => sequencesDatasetOf(openDesign({ num_train: 2000, num_val: 1000, ...settings }).design);
const answersOf = ({ labels }) => labels.filter((label) => label !== -100);
const mean = (hits) => sum(hits) / hits.length;
const SMALL_DYCK = PRESETS.find(({ name }) => name === 'Small Dyck').settings;

/** Each answer of some rows, with all that stands before it. */
const questionsOf = (rows) =>
  rows.flatMap(({ tokens, labels }) =>
    range(labels.length)
      .filter((place) => labels[place] !== -100)
      .map((place, turn) => ({ before: tokens.slice(0, place), turn, answer: labels[place] })),
  );
const scoreOf = (rows, guess) => mean(questionsOf(rows).map((question) => guess(question) === question.answer));

/** The rules' accuracies by name, and the rows that they learned from and were judged on. */
async function measured(settings, name = 'val') {
  const dataset = datasetOf(settings);
  const split = dataset.splits.find((one) => one.name === name);
  const [{ shortcuts, learnedRows, judgedRows }] = await checkShortcuts(dataset, [split]);
  return {
    train: await collect(dataset.train.batches(0, learnedRows)),
    val: await collect(split.batches(0, judgedRows)),
    best: shortcuts[0],
    ...Object.fromEntries(shortcuts.map(({ name, accuracy }) => [name, accuracy])),
  };
}

/** The commonest answer after the last `longest` tokens, or after fewer down to `shortest`, the slow way. */
function nGramTable(train, longest, shortest = longest) {
  const keysOf = (before) =>
    range(longest - shortest + 1).map((less) => String(['start', ...before].slice(less - longest)));
  const polls = new Map();
  for (const { before, answer } of questionsOf(train)) {
    for (const key of new Set(keysOf(before))) {
      const poll = polls.get(key) ?? { counts: {}, most: 0 };
      polls.set(key, poll);
      poll.counts[answer] = (poll.counts[answer] ?? 0) + 1;
      if (poll.counts[answer] > poll.most) Object.assign(poll, { most: poll.counts[answer], answer });
    }
  }
  return ({ before }) => polls.get(keysOf(before).find((key) => polls.has(key)))?.answer;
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

  slowIt('finds that counting what is left answers a third of selective copying', async () => {
    const { val, elimination } = await measured({ generator: 'selective_copy' });
    const hits = val.flatMap((row) =>
      answersOf(row).map((answer, turn, all) => {
        const left = [...tally(all.slice(turn))].sort(([a, ofA], [b, ofB]) => ofB - ofA || a - b);
        return answer === left[0][0];
      }),
    );
    expect(elimination).toBe(mean(hits));
    expect(elimination).toBeCloseTo(0.33, 1);
  });

  slowIt(
    'finds that a position tells over a third of selective copying, and a shown answer nearly all of the next',
    async () => {
      const { val, best } = await measured({ generator: 'selective_copy', answers_in_input: false });
      const nearestTo =
        (positionOf) =>
        ({ before, turn }) => {
          const distance = (place) => Math.abs(place - positionOf(turn));
          const scattered = range(239).filter((place) => before[place] < 14);
          return before[scattered.sort((a, b) => distance(a) - distance(b))[0]];
        };
      expect(best).toEqual({
        name: 'the token nearest the proportional position',
        accuracy: scoreOf(
          val,
          nearestTo((turn) => Math.round((turn / 15) * 238)),
        ),
      });
      expect(best.accuracy).toBeGreaterThan(
        Math.max(
          0.34,
          scoreOf(
            val,
            nearestTo((turn) => ((turn + 0.5) * 239) / 16),
          ),
        ),
      );
      const shown = await measured({ generator: 'selective_copy' });
      expect(shown.best.name).toMatch(/^the token after the last answer, or else/);
      expect(shown.best.accuracy).toBeGreaterThan(0.88);
    },
  );

  slowIt(
    'finds that the last answer is right in three quarters of a flip-flop, unless answers are hidden',
    async () => {
      const { val, best, ...scores } = await measured({ generator: 'flip_flop', num_train: 500 });
      const firstGuess = scores['the commonest answer'] === scoreOf(val, () => 0) ? 0 : 1;
      const repeated = scoreOf(val, ({ before }) => {
        const lastRead = before.lastIndexOf(3, -2);
        return lastRead < 0 ? firstGuess : before[lastRead + 1];
      });
      expect(scores['the last answer']).toBe(repeated);
      expect(repeated).toBeCloseTo(0.75, 1);
      expect(best.accuracy).toBeGreaterThan(Math.max(0.76, repeated));
      const hidden = await measured({ generator: 'flip_flop', num_train: 500, answers_in_input: false });
      expect(hidden['the last answer']).toBeLessThan(0.55);
    },
  );

  slowIt(
    'finds that single hops are an eighth of the queries, and does not call the whole task a shortcut',
    async () => {
      const { val, best } = await measured({ generator: 'k_hop' });
      const oneHop = scoreOf(
        val,
        ({ before }) => before[before.findIndex((node, place) => place % 2 === 0 && node === before.at(-1)) + 1],
      );
      expect(oneHop).toBeCloseTo(1 / 8, 1);
      expect(best.name).toBe('taking only single hops');
      // Of the 32 nodes, 29 share no edge with the start.
      expect(Math.abs(best.accuracy - (oneHop + (1 - oneHop) / 29))).toBeLessThan(0.006);
      expect((await measured({ generator: 'k_hop', max_hops: 1 })).best.accuracy).toBeLessThan(0.05);
      const mixed = await measured({
        generator: 'k_hop',
        train_mix: [{ overrides: { max_hops: 1 } }, { overrides: {} }],
      });
      expect(mixed.best.accuracy).toBeGreaterThan(0.5);
    },
  );

  it('finds that single operations are a tenth of arithmetic, even in disjoint splits', async () => {
    const { val, best } = await measured({ generator: 'modular_arithmetic', disjoint_splits: true });
    const hits = val.map((row) => row.tokens.length === 5 || answersOf(row)[0] === 0);
    expect(best).toEqual({ name: 'solving only single operations', accuracy: mean(hits) });
  });

  it('looks up the longest n-gram that training has', async () => {
    const { train, val, ...scores } = await measured({ ...SMALL_DYCK, num_train: 300, num_val: 200 });
    expect(scores['n-gram lookup']).toBe(scoreOf(val, nGramTable(train, 32, 1)));
    expect(scores['the previous token']).toBe(scoreOf(val, nGramTable(train, 1)));
  });

  slowIt('does at least as well on "Small Dyck" as a table of the last 5 tokens', async () => {
    const { train, val, ...scores } = await measured({ ...SMALL_DYCK, num_train: 8000 });
    expect(scores['n-gram lookup']).toBeGreaterThan(Math.max(0.88, scoreOf(val, nGramTable(train, 5))));
  });

  slowIt('finds that brackets can mostly be closed without a stack', async () => {
    const { val, ...scores } = await measured({ generator: 'dyck', num_val: 100 });
    const commonest = range(60).find((token) => scoreOf(val, () => token) === scores['the commonest answer']);
    const isOpen = (before, kind) => sum(before.map((token) => (token === kind) - (token === kind + 30))) > 0;
    const counted = scoreOf(val, ({ before }) => before.findLast((token) => token < 30 && isOpen(before, token)) + 30);
    const mirrored = scoreOf(val, ({ before }) => {
      const latest = before.findLastIndex((token) => token < 30);
      const opener = before[latest - (before.length - latest - 1)];
      return opener < 30 ? opener + 30 : commonest;
    });
    expect(scores['closing the latest kind that is still open']).toBe(counted);
    expect(scores['mirroring at the latest opener']).toBeCloseTo(mirrored, 2);
    expect([counted > 0.8, mirrored > 0.67]).toEqual([true, true]);
  });

  slowIt('finds that deep brackets mirror each other, and pairs that rule with another', async () => {
    const { val, best, ...scores } = await measured(SMALL_DYCK, 'test_depth12');
    const commonest = range(8).find((token) => scoreOf(val, () => token) === scores['the commonest answer']);
    const mirrored = scoreOf(val, ({ before }) => {
      const opener = [before.at(-1), before[23 - before.length]].find((token) => token < 4);
      return opener === undefined ? commonest : opener + 4;
    });
    const name = 'closing the opener just before or at the mirrored position';
    expect(scores[name]).toBe(mirrored);
    expect(best.name).toContain(', or else ');
    expect(best.accuracy).toBeGreaterThan(Math.max(0.65, mirrored));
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
    const rows = range(20).map(rowAt);
    const learned = rows.slice(0, 10);
    const training = {
      tokens: Int32Array.from(learned.flatMap(([tokens]) => tokens)),
      labels: Int32Array.from(
        learned.flatMap(([, place, answer]) => range(3).map((at) => (at === place ? answer : -100))),
      ),
      starts: Int32Array.from(range(11), (row) => 3 * row),
    };
    const rule = shortcutRules(training, []).find((one) => one.name === name);
    const tested = rows.slice(10);
    expect(tested.flatMap(([tokens, place]) => rule.guess({ tokens, places: [place] }))).toEqual(
      tested.map(([, , answer]) => answer),
    );
  });

  const TASKS = GENERATORS.filter(({ scored }) => scored).flatMap((generator) =>
    [true, false].map((answers_in_input) => [generator.name, answers_in_input, generator]),
  );
  it.each(TASKS)(
    'guesses in %s (answers shown: %s) from the tokens before an answer alone',
    async (name, shown, generator) => {
      const { train, splits } = datasetOf({ generator: name, ...generator.small, answers_in_input: shown });
      const rules = shortcutRules(await trainingRows(train, Math.min(train.rows, 500)), [generator]);
      const guessers = rules.flatMap(({ guess, guessIfSure }) => [guess, guessIfSure ?? guess]);
      for (const row of (await testRows(splits[1], 0, 20)).rows) {
        const ofWholeRow = guessers.map((guess) => guess(row));
        for (const [turn, place] of row.places.entries()) {
          const cut = { ...row, tokens: row.tokens.slice(0, place), places: row.places.slice(0, turn + 1) };
          expect(guessers.map((guess) => guess(cut)[turn])).toEqual(ofWholeRow.map((guesses) => guesses[turn]));
        }
      }
    },
  );

  slowIt('is the same in the first look, the larger sample, a sweep and a trial', async () => {
    const settings = { ...SMALL_DYCK, num_train: 6000, test_splits: [] };
    const shown = (figures) => figures.find(({ id }) => id === 'best_shortcut');
    const { val: shortcut } = await bestShortcuts(datasetOf(settings));
    const { design } = datasetOf(settings);
    const [variant] = await sweepFigures(openDesign({ ...design, sweep: { seed: [design.seed, 99] } }).design);
    const lists = [
      await shortcutFigures(datasetOf(settings)),
      (await sequencesPreview(datasetOf(settings), 'thorough', 'main')).figures,
      variant.figures,
    ];
    expect(lists.map(shown)).toMatchObject(lists.map(() => ({ note: shortcut.name, value: shortcut.accuracy })));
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
  const awaited = (await sequencesPreview(dataset, 'quick', 'main')).figures.filter((figure) => figure.awaited);
  const arrived = await shortcutFigures(dataset);
  const best = (await checkShortcuts(dataset)).map(({ shortcuts }) => shortcuts[0].accuracy);
  expect(awaited.map(({ id }) => id)).toEqual(['best_shortcut', ...(sizes.num_test ? ['best_shortcut_test'] : [])]);
  expect(arrived).toMatchObject(awaited.map(({ id }, place) => ({ id, value: best[place], awaited: false })));
});

slowIt('a sweep has the shortcut of each variant', async () => {
  const { design } = openDesign({ generator: 'associative_recall', sweep: { seed: [1, 2] } });
  const values = (await sweepFigures(design)).map(
    ({ figures }) => figures.find(({ id }) => id === 'best_shortcut').value,
  );
  expect(values.filter((value) => value > 0)).toHaveLength(2);
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { probeFamilies } from '../../analysis/baselines/probe-baselines';
import { factsPreview } from '../../analysis/facts/facts-preview';
import { readExistingDataset } from '../../datasets/existing-dataset';
import { openDesign } from '../../design/design';
import { archiveOf, filesOf, problemsOf } from '../../testing/bundle';
import { slowIt } from '../../testing/effort';
import { asTable, subjectsOf } from '../../testing/exposure-designs';
import { range, sum, tally } from '../../testing/statistics';
import { factsDatasetOf } from '../dataset';
import { informationBits } from '../graph/information';
import { longTail } from './long-tail';
import { RepeatIndex } from './repeat-index';

const datasetOf = (settings) => factsDatasetOf(openDesign(settings).design);
const ZIPF = { exposure_distribution: 'zipf' };
const UNIQUE = { subjects: 20, objects: 20, relationships: 2, repeats: 2, object_distribution: 'one_to_one' };
const COHORTS = [
  { name: 'once', share: 0.2, repeats: 1 },
  { name: 'unseen', share: 0.25, repeats: 0 },
];

it('numbers every repeat once, in both directions', () => {
  const steps = fc
    .array(fc.record({ size: fc.nat(4), repeats: fc.integer({ min: 1, max: 40 }) }), { maxLength: 6 })
    .map((list) => list.sort((a, b) => b.repeats - a.repeats));
  const check = (sections) => {
    const repeatIndex = new RepeatIndex(sections);
    const things = sections.flatMap((list, section) =>
      list.flatMap(({ size, repeats }) => Array(size).fill(repeats)).map((repeats, n) => ({ section, n, repeats })),
    );
    const plain = range(40).flatMap((repeat) =>
      things.flatMap(({ section, n, repeats }, slot) => (repeat < repeats ? { section, n, slot, repeat } : [])),
    );
    expect(repeatIndex.count).toBe(plain.length);
    expect(plain.map(({ section, n, repeat }) => repeatIndex.idOf(section, n, repeat))).toEqual(range(plain.length));
    expect(plain.map((_, id) => [repeatIndex.slotOf(id), repeatIndex.repeatOf(id)])).toEqual(
      plain.map(({ slot, repeat }) => [slot, repeat]),
    );
  };
  fc.assert(fc.property(fc.array(steps, { minLength: 1, maxLength: 3 }), check));
});

describe('a long tail', () => {
  it.each([
    [900, 10, 1],
    [5000, 1000, 0.7],
    [300, 3, 2],
    [100, 7, 0],
  ])('of %i subjects with a mean of %i follows rank^-%f', (subjects, mean, exponent) => {
    const repeats = longTail(subjects, mean, exponent).flatMap((step) => Array(step.size).fill(step.repeats));
    const idealAt = (scale) => range(subjects).map((rank) => Math.max(1, scale * (rank + 1) ** -exponent));
    let [low, high] = [0, subjects * mean];
    for (let step = 0; step < 60; step++) {
      if (sum(idealAt((low + high) / 2)) > subjects * mean) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    expect([repeats.length, sum(repeats)]).toEqual([subjects, subjects * mean]);
    expect(idealAt(low).filter((ideal, rank) => Math.abs(repeats[rank] - ideal) > 1 + 0.01 * ideal)).toEqual([]);
  });

  it.each([true, false])('reaches any of 10^12 sentences with few tiers (shuffle %s)', (shuffle) => {
    const settings = { ...ZIPF, subjects: 50e6, relationships: 4, repeats: 5000, shuffle, cohorts: COHORTS };
    const { corpus, counts, exposure } = datasetOf({ ...settings, num_nested_objects: 5, nested_holdout_frac: 0.5 });
    expect(exposure.seen.tiers.length).toBeLessThan(3000);
    expect(counts.biographies).toBe(27.5e6 * 5000 + 10e6);
    const facts = corpus.describe(counts.sentences - 4000, 4000).map(({ fact }) => fact);
    const repeats = facts.filter(({ kind }) => kind < 2).map(({ head }) => exposure.repeatsOf(head));
    expect(Math.min(...repeats)).toBeGreaterThan(0);
    // Under Zipf's law, half of all repeats go to the first √n subjects.
    const common = repeats.filter((count) => count >= exposure.repeatsOf(exposure.seen.at(4000))).length;
    expect(common / repeats.length).toBeCloseTo(0.5, 1);
  });

  it('hides rank from token IDs, and from who is asked about, held out or reversed', () => {
    const { exposure, groups } = datasetOf({
      ...ZIPF,
      ...UNIQUE,
      subjects: 10_000,
      objects: 10_000,
      repeats: 300,
      reversed_frac: 0.5,
      questions_frac: 0.1,
      num_nested_objects: 4,
      nested_holdout_frac: 0.5,
    });
    const traits = [
      (subject) => subject < 5000,
      (subject) => subject % 100 < 50,
      (subject) => groups.isAsked(subject),
      (subject) => groups.isHeldOut(subject),
      (subject) => groups.isReversed(subject),
    ];
    for (const first of [0, 2000, 9600]) {
      const subjects = range(400).map((rank) => exposure.seen.at(first + rank));
      for (const [place, trait] of traits.entries()) {
        for (const other of [() => true, ...traits.slice(0, place)]) {
          const agreeing = subjects.filter((subject) => trait(subject) === other(subject));
          expect(Math.abs(agreeing.length - 200)).toBeLessThan(40);
        }
      }
    }
  });

  it.each([false, true])('spreads rare biographies over the whole corpus (table %s)', (isTable) => {
    const settings = openDesign({ ...ZIPF, subjects: 600, relationships: 4, objects: 9, repeats: 5 }).design;
    const { corpus, counts, exposure } = datasetOf(isTable ? asTable(settings, [true, false, false]) : settings);
    const rows = corpus
      .describe(0, counts.sentences)
      .flatMap(({ fact }, row) => (exposure.repeatsOf(fact.head) === 1 ? row : []));
    expect(sum(rows) / rows.length / counts.sentences).toBeCloseTo(0.5, 1);
  });
});

describe('cohorts', () => {
  const design = { subjects: 200, relationships: 2, objects: 8, repeats: 4, cohorts: COHORTS };

  it('leave the graph as it is, and keep their subjects when their repeats change', () => {
    const [bundle, other, even] = [COHORTS, COHORTS.map((cohort) => ({ ...cohort, repeats: 9 })), []].map((cohorts) =>
      filesOf({ ...design, cohorts }),
    );
    const members = (files) => subjectsOf(files, design).map(({ cohort }) => cohort);
    expect(members(other)).toEqual(members(bundle));
    expect(Object.fromEntries(tally(members(bundle)))).toEqual({ once: 40, unseen: 50, other: 110 });
    expect(bundle.text('metadata/relationship_graph.txt')).toBe(even.text('metadata/relationship_graph.txt'));
    expect(even.text('metadata/table.csv')).toMatch(/^subject,relationship_0,relationship_1\n/);
  });

  it('are counted and drawn without the unseen, and trained on in one pass', () => {
    const { figures, sections } = factsPreview(datasetOf(design), 'quick', 0);
    expect(Object.fromEntries(figures.map(({ id, value }) => [id, value]))).toMatchObject({
      facts: 300,
      sentences: 2 * (110 * 4 + 40),
      information_bits: expect.closeTo(300 * 3, 6),
      stated_once: 40 / 150,
    });
    const [{ x, series }] = sections[0].charts;
    expect([x.values, series[0].values]).toEqual([
      [1, 110, 111, 150, 151, 200],
      [4, 4, 1, 1, 0, 0],
    ]);
    expect(filesOf(design).text('pretrain.yaml')).toContain('The corpus 1 time,');
  });

  it('are found again in the metadata alone, with who is held out, asked about and reversed', async () => {
    const settings = { ...design, ...ZIPF, ...UNIQUE, seed: 7, reversed_frac: 0.5, questions_frac: 1 };
    const bundle = filesOf({ ...settings, num_nested_objects: 3, nested_holdout_frac: 0.3 });
    const { graph, corpus } = await readExistingDataset(archiveOf(bundle.files));
    const again = filesOf({ ...graph, ...corpus });
    expect(again.text('metadata/table.csv')).toBe(bundle.text('metadata/table.csv'));
    expect(again.plan.counts).toEqual(bundle.plan.counts);
  });
});

describe('one-to-one objects', () => {
  slowIt.each([
    [{}, (4 * 3 * 2) ** 2],
    [{ correlated_pair: true, correlation_strength: 0.3 }, 4 * 3 * 2 * 3 * 2],
  ])('have the information of the graphs that seeds give (%#)', (settings, graphs) => {
    const design = { ...UNIQUE, subjects: 3, objects: 4, ...settings };
    const found = range(5000).map((seed) => {
      const { graph } = datasetOf({ ...design, seed });
      return range(6)
        .map((cell) => graph.objectOf(cell >> 1, cell & 1))
        .join();
    });
    expect(new Set(found).size).toBe(graphs);
    expect(informationBits(datasetOf(design))).toBeCloseTo(Math.log2(graphs), 6);
  });

  it('give a guess of the subject its chance', () => {
    const families = probeFamilies(datasetOf({ ...UNIQUE, objects: 50, reversed_frac: 0.25 }));
    expect(families.map(({ path, chance, commonest }) => [path, chance, commonest])).toEqual([
      ['validations/sro.txt', expect.closeTo(1 / 50), 1 / 20],
      ['validations/reverse_seen.txt', expect.closeTo(1 / 20), 1 / 5],
      ['validations/reverse_unseen.txt', expect.closeTo(1 / 20), 1 / 15],
    ]);
  });
});

const cohort = (name, share, repeats = 1) => ({ name, share, repeats });
const table = openDesign({ subjects: 9, relationships: 2, objects: 3 }).design;

it.each([
  [{ cohorts: [cohort('a', 0.6), cohort('b', 0.6)] }, 'cohorts', 'add up to 120%'],
  [{ cohorts: [cohort('a', 0.1), cohort('A', 0.1)] }, 'cohorts', 'an earlier cohort'],
  [{ cohorts: [cohort('other', 0.1)] }, 'cohorts', 'in no cohort'],
  [{ cohorts: [cohort('../a', 0.1)] }, 'cohorts', 'is not a letter'],
  [{ cohorts: [cohort('a', 0)] }, 'cohorts', 'gets none'],
  [{ cohorts: [cohort('a', 1, 0)] }, 'cohorts', 'No subject'],
  [{ cohorts: [cohort('a', 0.5, 1e13)] }, 'repeats', 'sentences'],
  [{ ...UNIQUE, objects: 19 }, 'objects', 'cannot each have one'],
  [{ ...UNIQUE, correlated_pair: true, correlation_strength: 0.95 }, 'objects', 'no other object left'],
  [{ reversed_frac: 0.5 }, 'reversed_frac', 'several answers'],
  [{ ...UNIQUE, reversed_frac: 0.5, minority_position_entity_frac: 0.1 }, 'reversed_frac', 'minority'],
  [{ ...asTable(table, [true]), reversed_frac: 0.5 }, 'reversed_frac', 'Several subjects have "o'],
  [{ ...UNIQUE, edits: [{}] }, 'edits.0.num_ft_overrides', 'none to change to'],
  [{ ...UNIQUE, edits: [{ single_ft_value: true }] }, 'edits.0.single_ft_value', 'one object'],
  [{ ...UNIQUE, edits: [{ forget_subjects_frac: 0.05 }] }, 'edits.0.forget_subjects_frac', 'another object'],
  [{ cohorts: COHORTS, edits: [{ cohort: 'unseen' }] }, 'edits.0.cohort', 'only be taught'],
  [{ cohorts: COHORTS, edits: [{ teach_cohort: 'once' }] }, 'edits.0.teach_cohort', 'in the corpus already'],
  [{ edits: [{ teach_cohort: 'new' }] }, 'edits.0.teach_cohort', 'is no cohort'],
])('refuses what cannot be meant (%#)', (settings, field, cause) => {
  expect(problemsOf(() => openDesign(settings))).toMatchObject([{ field, cause: expect.stringContaining(cause) }]);
});

it.each([
  [{ ...ZIPF, questions_frac: 0.1 }, 'questions_frac'],
  [{ ...UNIQUE, reversed_frac: 0.5, inversion_frac: 0.3 }, 'inversion_frac'],
])('warns of what would hide the effect (%#)', (settings, field) => {
  expect(openDesign(settings).warnings).toMatchObject([{ field }]);
});

import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { factsDatasetOf } from '../../facts/dataset';
import { filesOf } from '../../testing/bundle';
import { slowIt } from '../../testing/effort';
import { readerOf } from '../../testing/facts-reader';
import { range, sum, tally } from '../../testing/statistics';
import { editPreview } from '../facts/edit-preview';
import { factsPreview } from '../facts/facts-preview';
import { probeFamilies, probeFileIssues } from './probe-baselines';

const BASE = { subjects: 900, relationships: 3, objects: 20, repeats: 1 };
const datasetOf = (settings) => factsDatasetOf(openDesign({ ...BASE, ...settings }).design);
const zipfTop = 1 / sum(range(20).map((rank) => 1 / (rank + 1)));

it.each([
  [{}, [1 / 20]],
  [{ object_distribution: 'zipf' }, [zipfTop]],
  [{ correlated_pair: true, binarize_first_correlated: true }, [(1 / 2 + 1 / 2 + 1 / 20) / 3]],
  [{ num_nested_objects: 6 }, [1 / 20, 4 / 20, 4 / 20]],
])('gives the probes of %j their chance, and the score of the commonest answer', (settings, chances) => {
  const families = probeFamilies(datasetOf(settings));
  expect(families.map(({ chance }) => chance)).toEqual(chances.map((chance) => expect.closeTo(chance, 9)));
  const bundle = filesOf({ ...BASE, ...settings });
  for (const { path, commonest } of families) {
    const probes = readerOf(bundle).probes(path);
    const right = range(3).map((asked) =>
      Math.max(
        ...tally(
          probes.filter(({ relationship }) => relationship === asked),
          ({ tail }) => tail,
        ).values(),
      ),
    );
    expect(commonest).toBe(sum(right) / probes.length);
    expect(bundle.text('README.md')).toContain(`| ${Number((100 * commonest).toPrecision(4))}% |`);
  }
});

it('warns on the page of probes of the corpus that have only one answer, by their label', () => {
  const issuesOf = (objects) => factsPreview(datasetOf({ relationships: 1, objects }), 'quick', 0).checks?.issues ?? [];
  expect(issuesOf(2)).toEqual([]);
  expect(issuesOf(1)).toMatchObject([
    { message: expect.stringMatching(/^Among the probes, “Facts”.* only one answer/) },
  ]);
});

it("tells of an edit's groups that have only one answer, in its table, in the command and in the card", () => {
  const issuesOf = (edit) => probeFileIssues(datasetOf({ repeats: 2, edits: [edit] }));
  expect(issuesOf({ num_ft_overrides: 4 })).toEqual([]);
  const edit = { num_ft_overrides: 4, all_same_remapping: true };
  expect(issuesOf(edit)).toMatchObject([
    { message: expect.stringContaining('edited and with_same_value each have only one answer') },
  ]);
  const { groups } = editPreview(datasetOf({ repeats: 2, edits: [edit] }), 0);
  expect(groups.filter(({ hasOneAnswer }) => hasOneAnswer).map(({ name }) => name)).toEqual([
    'edited',
    'with_same_value',
  ]);
  const bundle = filesOf({ ...BASE, edits: [edit] });
  expect(bundle.text(bundle.under('ft')[0])).toMatch(/`edited` .* only one answer/);
});

slowIt(
  'gives mutual information a band that independent relationships fall in, and a correlated pair far above',
  () => {
    const chartOf = (settings) =>
      factsPreview(datasetOf(settings), 'quick', 0)
        .sections.flatMap(({ charts }) => charts)
        .find(({ id }) => id === 'mutual-information');
    const distances = ({ series: [measured, chance] }) =>
      measured.values.map((value, pair) => (value - chance.values[pair]) / chance.spreads[pair]);
    const independent = range(6).flatMap((seed) => distances(chartOf({ seed, relationships: 6 })));
    const inside = independent.filter((distance) => Math.abs(distance) < 1).length / independent.length;
    expect(inside > 0.85 && inside < 1).toBe(true);
    expect(distances(chartOf({ correlated_pair: true, correlation_strength: 0.3 }))[0]).toBeGreaterThan(3);
  },
);

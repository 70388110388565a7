import { describe, expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { range, sum, tally } from '../../testing/statistics';
import { factsDatasetOf } from '../dataset';
import { designedMutualInformation, informationBits } from './information';

const datasetOf = (settings) => factsDatasetOf(openDesign(settings).design);

describe('information', () => {
  const entropyOf = (counts) => {
    const total = sum(counts.values());
    return -sum([...counts.values()].map((count) => (count / total) * Math.log2(count / total)));
  };

  it('is log2(objects) for each independent fact', () => {
    expect(informationBits(datasetOf({}))).toBeCloseTo(600_000 * Math.log2(400), 3);
  });

  it.each([
    { subjects: 4, relationships: 2, objects: 2, correlated_pair: true, correlation_strength: 0.5 },
    {
      subjects: 2,
      relationships: 2,
      objects: 3,
      correlated_pair: true,
      correlation_strength: 0.5,
      binarize_first_correlated: true,
      object_distribution: 'zipf',
    },
    { subjects: 3, relationships: 1, objects: 3, minority_position_entity_frac: 0.3, object_distribution: 'zipf' },
    { subjects: 1, relationships: 1, objects: 5, num_nested_objects: 2 },
  ])('is the entropy of the graphs that different seeds give: %j', (settings) => {
    const { design } = openDesign({ ...settings, repeats: 1 });
    const graphs = tally(range(12_000), (seed) => {
      const { graph } = factsDatasetOf({ ...design, seed });
      const facts = range(design.subjects).flatMap((subject) =>
        range(design.relationships).map((relationship) => [
          graph.objectOf(subject, relationship),
          graph.disputeRank(subject, relationship) >= 0 && graph.minorityObjectOf(subject, relationship),
        ]),
      );
      return String([
        facts,
        design.num_nested_objects > 0 && range(design.objects).map((one) => graph.nestedOf(one, 0)),
      ]);
    });
    expect(informationBits(factsDatasetOf(design))).toBeCloseTo(entropyOf(graphs), 1);
  });

  it.each([{}, { object_distribution: 'zipf' }, { binarize_first_correlated: true }])(
    'between the pair is what a large graph shows: %j',
    (settings) => {
      const { design, graph } = datasetOf({
        objects: 5,
        correlated_pair: true,
        correlation_strength: 0.6,
        ...settings,
      });
      const pairs = range(design.subjects).map((subject) => [graph.objectOf(subject, 0), graph.objectOf(subject, 1)]);
      const apart = entropyOf(tally(pairs, ([first]) => first)) + entropyOf(tally(pairs, ([, second]) => second));
      expect(Math.abs(designedMutualInformation(design) - (apart - entropyOf(tally(pairs, String))))).toBeLessThan(
        0.01,
      );
    },
  );
});

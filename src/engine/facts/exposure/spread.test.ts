/** What is said to be in random order is so in the files. */
import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { filesOf } from '../../testing/bundle';
import { readerOf } from '../../testing/facts-reader';
import { chiSquaredScore, range, tally } from '../../testing/statistics';
import { factsDatasetOf } from '../dataset';
import { blankFact } from '../graph/fact';

it('the first lines of a probe file are a fair sample', () => {
  const probes = readerOf(filesOf({ subjects: 500, relationships: 4, objects: 5, repeats: 1 })).probes(
    'validations/sro.txt',
  );
  const first = probes.slice(0, 100);
  expect(new Set(first.map(({ head }) => head)).size).toBeGreaterThan(80);
  const steps = new Set(
    probes.slice(1).map(({ relationship }, before) => (relationship - probes[before].relationship) & 3),
  );
  expect(steps.size).toBe(4);
});

it('dissent falls evenly on the repeats of a fact', () => {
  const settings = { subjects: 500, relationships: 2, objects: 5, repeats: 10, minority_position_entity_frac: 1 };
  const { corpus, counts, graph } = factsDatasetOf(openDesign({ ...settings, minority_position_frac: 0.2 }).design);
  const fact = blankFact();
  const dissenting = range(counts.statements).filter((id) => {
    corpus.sentences.read(id, fact);
    return fact.tail !== graph.objectOf(fact.head, fact.relationship);
  });
  const byRepeat = tally(dissenting, (id) => Math.floor(id / counts.facts));
  expect(chiSquaredScore(range(10).map((repeat) => byRepeat.get(repeat) ?? 0))).toBeLessThan(4);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDesign } from '../../design/design';
import { factsDatasetOf } from '../../facts/dataset';
import { exposureDesigns } from '../../testing/exposure-designs';
import { factsDesigns } from '../../testing/facts-designs';
import { CorpusText } from './corpus-text';
import { ProbeText } from './probe-text';
import { Speller } from './token-text';

const textOf = (chunks) => Array.from(chunks, (chunk) => Buffer.from(chunk).toString()).join('');

function expectSameText(settings) {
  const { corpus, vocabulary, counts, probeSets } = factsDatasetOf(openDesign(settings).design);
  const from = Math.max(0, counts.sentences - 9000);
  expect(textOf(new CorpusText(corpus).chunks(from, counts.sentences))).toBe(
    textOf(new Speller(vocabulary).chunks(corpus, from, counts.sentences)),
  );
  const [probeText, speller] = [new ProbeText(vocabulary), new Speller(vocabulary)];
  for (const set of probeSets.filter(({ rows }) => rows < 20_000).slice(-8)) {
    const { chunks, estimate } = probeText.contentOf(set);
    const spelled = textOf(speller.chunks(set, 0, set.rows)).slice(0, -1);
    expect([textOf(chunks()), estimate().bytes]).toEqual([spelled, spelled.length]);
  }
  return vocabulary.digits;
}

test('text templates give the text of the tokens, for any design', () => {
  fc.assert(
    fc.property(
      fc.oneof(factsDesigns, exposureDesigns),
      fc.constantFrom(1, 10),
      (settings, factor) => void expectSameText({ ...settings, repeats: settings.repeats * factor }),
    ),
  );
});

test.each([
  [5, 30],
  [6, 300],
  [7, 1500],
])('textTemplates spell words of %i digits, past 2^32 sentences', (digits, relationships) => {
  const settings = { subjects: 5000, relationships, objects: 900, repeats: 40_000, num_nested_objects: 3 };
  expect(expectSameText({ ...settings, shuffle: true, phrase_creator: 'nonsense' })).toBe(digits);
});

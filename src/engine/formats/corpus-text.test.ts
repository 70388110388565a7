import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDesign } from '../design/design';
import { factsDatasetOf } from '../facts/dataset';
import { exposureDesigns } from '../testing/exposure-designs';
import { factsDesigns } from '../testing/facts-designs';
import { CorpusText } from './corpus-text';
import { Speller } from './token-text';

const textOf = (chunks) => Array.from(chunks, (chunk) => Buffer.from(chunk).toString()).join('');

function expectSameText(settings) {
  const { corpus, vocabulary, counts } = factsDatasetOf(openDesign(settings).design);
  const from = Math.max(0, counts.sentences - 9000);
  expect(textOf(new CorpusText(corpus).chunks(from, counts.sentences))).toBe(
    textOf(new Speller(vocabulary).chunks(corpus, from, counts.sentences)),
  );
  return vocabulary.digits;
}

test('stencils give the text of the tokens, for any design', () => {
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
])('stencils spell words of %i digits, past 2^32 sentences', (digits, relationships) => {
  const settings = { subjects: 5000, relationships, objects: 900, repeats: 40_000, num_nested_objects: 3 };
  expect(expectSameText({ ...settings, shuffle: true, phrase_creator: 'nonsense' })).toBe(digits);
});

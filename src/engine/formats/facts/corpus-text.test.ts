import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDesign } from '../../design/design';
import { factsDatasetOf } from '../../facts/dataset';
import { blankFact } from '../../facts/graph/fact';
import { exposureDesigns } from '../../testing/exposure-designs';
import { factsDesigns } from '../../testing/facts-designs';
import { range } from '../../testing/statistics';
import { englishTable } from '../../testing/table-design';
import { CorpusText, shardTextOf } from './corpus-text';
import { ProbeText } from './probe-text';

const textOf = (chunks) => Array.from(chunks, (chunk) => Buffer.from(chunk).toString()).join('');

/** The plain way to get text: write the tokens, and spell each one. */
function spelled({ maxTokens, spell }, write) {
  const tokens = new Int32Array(maxTokens);
  return Array.from(tokens.subarray(0, write(tokens)), spell).join('');
}

function expectSameText(settings) {
  const { corpus, language, counts, probeSets } = factsDatasetOf(openDesign(settings).design);
  const from = Math.max(0, counts.sentences - 9000);
  const rows = range(counts.sentences - from).map((row) =>
    spelled(language, (tokens) => corpus.fill(tokens, from + row, 1)),
  );
  expect(textOf(shardTextOf(corpus).chunks(from, counts.sentences))).toBe(rows.join(''));
  const probeText = new ProbeText(language);
  const fact = blankFact();
  for (const set of probeSets.filter(({ rows }) => rows < 20_000).slice(-8)) {
    const { chunks, estimate } = probeText.contentOf(set);
    const lines = range(set.rows).map((row) => {
      set.read(row, fact);
      return spelled(language, (tokens) => set.phrasing.write(tokens, 0, fact, row));
    });
    expect([textOf(chunks()), estimate()]).toEqual([lines.join('\n'), { bytes: lines.join('\n').length, exact: true }]);
  }
  return language.vocabulary.digits;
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
])('text templates spell words of %i digits, past 2^32 sentences', (digits, relationships) => {
  const settings = { subjects: 5000, relationships, objects: 900, repeats: 40_000, num_nested_objects: 3 };
  expect(expectSameText({ ...settings, shuffle: true, phrase_creator: 'nonsense' })).toBe(digits);
});

test.each([
  {},
  { phrase_creator: 'simplerepeats' },
  { phrase_creator: 'simplerepeats', subjects: 60, relationships: 15, objects: 900, num_nested_objects: 3 },
  { phrase_creator: 'nonsense', subjects: 60, relationships: 15, objects: 900 },
  { phrase_creator: 'nonsense', inversion_frac: 0.3, num_nested_objects: 3, nested_holdout_frac: 0.5 },
  { inversion_frac: 0.5, cohorts: [{ name: 'rare', share: 0.3, repeats: 2 }], shuffle: false },
  {
    questions_frac: 0.1,
    questions_entity_frac: 0.5,
    reversed_frac: 0.5,
    object_distribution: 'one_to_one',
    objects: 1200,
  },
])('printing in bulk gives the text of the tokens, for %j', (settings) => {
  const design = { subjects: 1100, relationships: 4, objects: 9, repeats: 20, shuffle: true, ...settings };
  const { corpus, language, probeSets } = factsDatasetOf(openDesign(design).design);
  const [{ facts, phrasing }] = probeSets;
  const rows = Float64Array.from(range(50));
  expect(phrasing.inBulk(facts, '')(new Uint8Array(50 * language.maxBytes), rows, rows)).toBeGreaterThan(0);
  expect(shardTextOf(corpus).constructor).not.toBe(CorpusText);
  expectSameText(design);
});

test('printing in bulk draws the same fillers past 2^32 sentences', () => {
  const design = {
    subjects: 50,
    relationships: 2,
    objects: 5,
    repeats: 1e8,
    shuffle: true,
    phrase_creator: 'nonsense',
  };
  expect(shardTextOf(factsDatasetOf(openDesign(design).design).corpus).printer).toBeDefined();
  expectSameText(design);
});

const ENGLISH = { language: 'english', subjects: 150, relationships: 13, objects: 9, repeats: 3, questions_frac: 0.2 };
const tableOf = (name) =>
  englishTable(
    { subjects: [name, 'Bo Jr.'], relationships: ['żółć'], objects: [['東京', 'Acme Inc.']] },
    { repeats: 99 },
  );

test.each([
  ['shuffled', { ...ENGLISH, shuffle: true, num_nested_objects: 3 }],
  ['with pronouns', { ...ENGLISH, pronouns: true }],
  ['of a table', tableOf('Zoë 🙂')],
  ['with a name too long to be joined', tableOf('é'.repeat(300))],
])('English %s has the same text whether it is joined, printed or given as words', (_, settings) => {
  const { corpus, counts } = factsDatasetOf(openDesign(settings).design);
  const words = range(counts.sentences).flatMap((row) => corpus.wordsAt(row).map(({ text }) => text));
  for (const writer of [shardTextOf(corpus), new CorpusText(corpus)])
    expect(textOf(writer.chunks(0, counts.sentences))).toBe(words.join(''));
});

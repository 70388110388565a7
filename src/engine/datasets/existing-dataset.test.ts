import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openDesign } from '../design/design';
import { InputError } from '../settings/problem';
import { archiveOf, filesOf, problemsOf } from '../testing/bundle';
import { caseCount } from '../testing/effort';
import { factsDesigns } from '../testing/facts-designs';
import { readerOf } from '../testing/facts-reader';
import { expectOutcomes } from '../testing/outcomes';
import { readExistingDataset } from './existing-dataset';

const SOURCE = { subjects: 5, relationships: 2, objects: 4, repeats: 1, num_nested_objects: 2 };

it('keeps the graph and every token ID of a dataset, under another seed and grammar', async () => {
  await fc.assert(
    fc.asyncProperty(factsDesigns, async (design) => {
      const source = filesOf(design);
      const { graph: existing } = await readExistingDataset(archiveOf(source.files));
      const copy = filesOf({ ...existing, seed: 1, repeats: 2, inversion_frac: 0.5, minority_position_frac: 0.5 });
      for (const path of ['metadata/relationship_graph.txt', 'metadata/remappings_map.json']) {
        expect(copy.text(path)).toBe(source.text(path));
      }
      expect(copy.json('metadata/tokenizer.json').model.vocab).toMatchObject(
        source.json('metadata/tokenizer.json').model.vocab,
      );
      const heldOut = (bundle) =>
        bundle
          .text('metadata/table.csv')
          .split('\n')
          .map((row) => row.at(-1));
      if (design.nested_holdout_frac > 0) expect(heldOut(copy)).toEqual(heldOut(source));
      const { sentences, graph } = readerOf(copy);
      const said = sentences.filter(({ kind }) => kind === 'so').map(({ key, tail }) => `${key} ${tail}`);
      const toSay = graph.flatMap(({ subject, relationship, object, minority }) =>
        [object, minority ?? object].map((tail) => `so ${subject} ${relationship} ${tail}`),
      );
      expect(said.sort()).toEqual(toSay.sort());
      expect(filesOf(copy.json('design.json')).text('data/full_text_0.txt')).toBe(copy.text('data/full_text_0.txt'));
    }),
    { numRuns: caseCount(40) },
  );
});

it.each([
  ['relationship_graph.txt', () => undefined, /relationship_graph.txt is missing/],
  ['relationship_graph.txt', (text) => text.replace(/.*\n$/, ''), /no line for subject 4, relationship 1/],
  ['relationship_graph.txt', (text) => `${text}0 0 99 None 0\n`, /line 11 does not fit/],
  ['relationship_graph.txt', (text) => text + text, /line 11 gives a fact a second time/],
  ['remappings_map.json', (text) => text.replace('[10]', '[77]'), /remappings_map.json has "subjects"/],
  ['tokenizer.json', (text) => text.slice(0, 99), /tokenizer.json is damaged/],
  ['args.json', (text) => text.replace('"subjects": 5', '"subjects": -5'), /args.json is damaged/],
])('names %s when it is missing or inconsistent (%#)', async (name, damage, message) => {
  const { files, text } = filesOf(SOURCE);
  const damaged = damage(text(`metadata/${name}`));
  if (damaged === undefined) files.delete(`metadata/${name}`);
  else files.set(`metadata/${name}`, Buffer.from(damaged));
  await expect(readExistingDataset(archiveOf(files))).rejects.toThrow(message);
});

it('refuses settings that contradict a stored graph', async () => {
  const { graph: existing } = await readExistingDataset(archiveOf(filesOf(SOURCE).files));
  for (const change of [{ subjects: 6 }, { objects: 2 }, { num_nested_objects: 0 }]) {
    expect(problemsOf(() => openDesign({ ...existing, ...change }))[0].field).toBe('stored_graph');
  }
});

it('either opens damaged metadata as a usable design or explains what is wrong', async () => {
  const saw = expectOutcomes('opened', 'refused');
  const { files } = filesOf({ ...SOURCE, questions_frac: 0.5, questions_entity_frac: 0.5 });
  const paths = [...files.keys()].filter((path) => path.startsWith('metadata/'));
  const junk = fc.oneof(
    fc.constantFrom('', '-1', '1e99', 'null', '[]', '{}', '"', 'None', '\n', '0.5', '99999999999'),
    fc.string(),
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...paths), fc.nat(), junk, async (path, place, text) => {
      const parts = files.get(path).toString('latin1').split(/(\w+)/);
      parts[place % parts.length] = text;
      const damaged = new Map(files).set(path, Buffer.from(parts.join(''), 'latin1'));
      const outcome = await readExistingDataset(archiveOf(damaged)).catch((error) =>
        error instanceof InputError ? error : Promise.reject(error),
      );
      const problems = outcome instanceof InputError ? outcome.problems : problemsOf(() => openDesign(outcome.graph));
      if (problems.length > 0) {
        saw('refused');
        expect(problems.filter(({ cause, fix }) => !cause || !fix)).toEqual([]);
        return;
      }
      if (!damaged.get(path).equals(files.get(path))) saw('opened');
      expect(filesOf({ ...outcome.graph, repeats: 1 }).text('data/full_text_0.txt')).toMatch(
        /^( \w+|\.<\|endoftext\|>)+$/,
      );
    }),
    { numRuns: caseCount(1000) },
  );
});

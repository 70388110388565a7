import { describe, expect, it } from 'vitest';
import { readExistingDataset } from '../datasets/existing-dataset';
import { openDesign } from '../design/design';
import { archiveOf, filesOf, problemsOf } from '../testing/bundle';
import { englishReaderOf, linesOf, sentencesOf } from '../testing/english-reader';
import { readerOf } from '../testing/facts-reader';
import { nonEmpty } from '../testing/outcomes';
import { range } from '../testing/statistics';

const FACTS = { subjects: 10, relationships: 3, objects: 5, repeats: 3 };

/** The sentences of the corpus and the probes of any file, with the index of each fact's subject as its head. */
const READERS = {
  // This reader wants no line break after a file's last probe, and an edit's files have one.
  numbered: (bundle) => readerOf({ ...bundle, text: (path) => bundle.text(path).replace(/(?<=\t.*)\n$/, '') }),
  english(bundle, design) {
    const { subjects, sentences, probes } = englishReaderOf(bundle, design);
    const indexed = (fact) => ({ ...fact, head: subjects.get(fact.head)?.index });
    return {
      sentences: sentences(sentencesOf(bundle.text('data/full_text_0.txt'))).map(indexed),
      probes: (path) => probes(path).map(indexed),
    };
  },
};

describe.each(Object.keys(READERS))('in the language %s', (language) => {
  function readBack(settings) {
    const { design } = openDesign({ ...FACTS, language, ...settings });
    const bundle = filesOf(design);
    return { bundle, ...READERS[language](bundle, design) };
  }

  it.each([{}, { num_nested_objects: 2 }, { exposure_distribution: 'zipf' }])(
    'permute: false gives every biography one order, and the same sentences (%j)',
    (settings) => {
      const length = FACTS.relationships * (settings.num_nested_objects ? 2 : 1);
      const ordersOf = ({ sentences }) => {
        const places = sentences
          .filter(({ kind }) => kind !== 'on')
          .map(({ kind, relationship }) => kind + relationship);
        return [
          ...new Set(range(places.length / length).map((n) => places.slice(n * length, (n + 1) * length).join(' '))),
        ];
      };
      const [fixed, permuted] = [false, true].map((permute) => readBack({ ...settings, permute }));
      expect(ordersOf(fixed)).toEqual([length === 3 ? 'so0 so1 so2' : 'so0 so1 so2 sn0 sn1 sn2']);
      expect(ordersOf(permuted).length).toBeGreaterThan(3);
      const textsOf = ({ bundle }) => sentencesOf(bundle.text('data/full_text_0.txt')).sort();
      expect(textsOf(fixed)).toEqual(textsOf(permuted));
    },
  );

  it('teach_questions_frac teaches all facts of some subjects of the corpus, and probes all facts of the others', () => {
    const { bundle, sentences, probes } = readBack({
      cohorts: [{ name: 'unseen', share: 0.2, repeats: 0 }],
      edits: [{ teach_questions_frac: 0.3 }],
    });
    const folder = 'ftqa_teach_questions0.3';
    const paths = ['edited', 'untaught'].map((group) => `${folder}/ft_questions/${group}_default.txt`);
    const [taught, untaught] = paths.map(probes);
    const headsOf = (facts) => new Set(facts.map(({ head }) => head));
    const said = ({ key, tail }) => `${key} ${tail}`;
    expect([taught, untaught, [...taught, ...untaught]].map((facts) => headsOf(facts).size)).toEqual([3, 5, 8]);
    expect([...taught, ...untaught].map(said).sort()).toEqual([...new Set(sentences.map(said))].sort());

    const rows = linesOf(bundle.text(`${folder}/finetuning_data/train.jsonl`)).map((line) => JSON.parse(line));
    const trained = rows.map(({ instruction, output }) => `${instruction}\t${output}`);
    expect(trained.sort()).toEqual(linesOf(bundle.text(paths[0])).sort());
  });

  it.each([
    [{ teach_questions_frac: 0.95 }, /No subject would be left/],
    [{ teach_questions_frac: 0.5, forget_subjects_frac: 0.1 }, /does nothing else/],
  ])('refuses the edit %j', (edit, cause) => {
    expect(problemsOf(() => openDesign({ ...FACTS, language, edits: [edit] }))).toMatchObject([
      { field: 'edits.0.teach_questions_frac', cause: expect.stringMatching(cause) },
    ]);
  });

  it('chat has questions as conversations and statements as completions, in the corpus and in an edit', () => {
    const edits = [{ num_repeats_per_override: 2, add_qa_data_to_finetuning: true }];
    const bundle = filesOf({ ...FACTS, language, questions_frac: 0.5, formats: ['text', 'chat'], edits });
    for (const [folder, texts] of [
      ['', ['data/full_text_0.txt']],
      [
        'ftremapping_1overrides_2overriderepeats_wqadata/',
        bundle.under('ft').filter((path) => path.endsWith('_data.txt')),
      ],
    ]) {
      const rowsOf = (layout) =>
        nonEmpty(linesOf(bundle.text(`${folder}chat/${layout}.jsonl`))).map((line) => JSON.parse(line));
      const statements = rowsOf('statements').map(({ prompt, completion }) => {
        expect(`${prompt}|${completion}`).toMatch(/\S\| \S/);
        return (prompt + completion).trim();
      });
      const questions = rowsOf('questions').map(({ messages }) => {
        expect(messages.map(({ role }) => role)).toEqual(['user', 'assistant']);
        return messages.map(({ content }) => content).join(' ');
      });
      expect([...statements, ...questions].sort()).toEqual(
        texts.flatMap((path) => sentencesOf(bundle.text(path))).sort(),
      );
    }
  });

  it('the metadata alone gives a design with the same settings, tokenizer and table', async () => {
    const english = { wordings: 2, held_out_wordings: 1, phrases: { 0: { questions: ['Whence came {subject}?'] } } };
    const nested = { num_nested_objects: 2, nested_holdout_frac: 0.3 };
    const source = filesOf({ ...FACTS, ...nested, language, permute: false, ...(language === 'english' && english) });
    const { graph, corpus } = await readExistingDataset(archiveOf(source.files));
    expect({ ...graph, ...corpus }).toMatchObject({ language, permute: false, ...(language === 'english' && english) });
    const copy = filesOf({ ...graph, ...corpus, seed: 7 });
    for (const path of ['metadata/tokenizer.json', 'metadata/table.csv'])
      expect(copy.text(path)).toBe(source.text(path));
  });
});

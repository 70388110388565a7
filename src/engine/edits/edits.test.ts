import { describe, expect, it } from 'vitest';
import { openDesign } from '../design/design';
import { filesOf, problemsOf } from '../testing/bundle';
import { editReaderOf } from '../testing/edit-reader';
import { slowIt } from '../testing/effort';
import { nonEmpty } from '../testing/outcomes';
import { range, sum } from '../testing/statistics';

const keysOf = (rows) => rows.map(({ key }) => key);
const BASE = { subjects: 600, relationships: 3, objects: 20, repeats: 1 };
const read = (edit, design = {}) => editReaderOf(filesOf({ ...BASE, ...design, edits: [edit] }));
const NESTED = { num_nested_objects: 5 };

describe('unlike Behemoth', () => {
  it('train, val and test are three different sets', () => {
    const { train, val, test } = read({});
    const distinct = [train, val, test].map((rows) => new Set(keysOf(rows)).size);
    expect(Math.min(...distinct)).toBeGreaterThan(100);
    expect(new Set(keysOf([...train, ...val, ...test])).size).toBe(sum(distinct));
  });

  it('no same-value or same-relationship probe of five edits is trained on', () => {
    const { train, probes } = read({ num_ft_overrides: 5 });
    for (const group of ['with_same_value', 'with_same_rel']) {
      expect(probes(group).length).toBeGreaterThan(50);
      expect(keysOf(probes(group)).filter((key) => keysOf(train).includes(key))).toEqual([]);
    }
  });

  it.each([
    [{ relationship_ordinal: 1 }, 'so', ['subj_remapped_nested_obj_edges', 'remapped_obj_nested_obj_edges']],
    [
      { remap_subject_nested_object_edges: true, relationship_ordinal: 1 },
      'sn',
      ['same_subj_obj_edges', 'remapped_obj_nested_obj_edges'],
    ],
    [
      { remap_object_nested_object_edges: true, relationship_ordinal: 1 },
      'on',
      ['same_subj_obj_edges', 'subj_remapped_nested_obj_edges'],
    ],
  ])('%j works, with its ripples', (edit, kind, ripples) => {
    const { probes } = read({ ...edit, num_ft_overrides: 2 }, NESTED);
    expect(probes('edited')).toMatchObject([
      { kind, relationship: 1 },
      { kind, relationship: 1 },
    ]);
    for (const group of ripples) expect(probes(group).length).toBeGreaterThanOrEqual(2);
  });

  it('only subjects whose pair matches are edited when asked', () => {
    const { probes, truthOf } = read(
      { num_ft_overrides: 10, get_correlated_tuples: true },
      { correlated_pair: true, correlation_strength: 0.2 },
    );
    expect(probes('edited').filter((row) => truthOf(row) !== truthOf({ ...row, relationship: 1 }))).toEqual([]);
    expect(probes('same_subject_second_rel_converted').map(({ tail }) => tail)).toEqual(
      probes('edited').map(({ tail }) => tail),
    );
  });
});

it("has Behemoth's folder, files and line formats", () => {
  const bundle = filesOf({ ...BASE, edits: [{ num_ft_overrides: 2, num_repeats_per_override: 10 }] });
  const folder = 'ftremapping_2overrides_10overriderepeats/';
  const trained = ['edited', 'with_same_value', 'with_same_rel', 'reg_data'];
  expect(
    bundle
      .under(folder)
      .map((path) => path.slice(folder.length))
      .sort(),
  ).toEqual(
    [
      'README.md',
      'finetune.yaml',
      ...['counterfact', 'easyedit', 'scoring'].map((name) => `${name}.json`),
      ...['train', 'val', 'test'].map((split) => `finetuning_data/${split}.jsonl`),
      ...trained.flatMap((group) => [`finetuning_data/${group}_data.txt`, `finetuning_data/${group}_sro.jsonl`]),
      ...trained.flatMap((group) =>
        ['txt', 'pkl'].map((ending) => `metadata/${group}_relationship_graph_tokenized.${ending}`),
      ),
      ...[...trained, 'same_edges_diff_rel'].map((group) => `ft_validations/${group}_sro.txt`),
    ].sort(),
  );
  const prompt = ' SS \\d{4} \\d{4} \\d{4} RR \\d{4} \\d{4} OO';
  const lines = (path, pattern, count) =>
    expect(bundle.text(folder + path)).toMatch(new RegExp(`^(${pattern}\\n){${count}}$`));
  lines('finetuning_data/edited_sro.jsonl', `\\{"instruction": "${prompt}", "input": "", "output": " \\d{4}"\\}`, 20);
  lines('finetuning_data/edited_data.txt', `${prompt} \\d{4}\\.<\\|endoftext\\|>`, 20);
  lines('ft_validations/edited_sro.txt', `${prompt}\\t \\d{4}`, 2);
  lines('metadata/edited_relationship_graph_tokenized.txt', '(\\d{4}\\t){3}', 20);
});

it('probes the edit in the forms that it was not trained in', () => {
  const { probeFiles } = read(
    { finetuning_phrase_creator: 'qa' },
    { repeats: 5, inversion_frac: 0.3, questions_frac: 0.2 },
  );
  const shapes = [...probeFiles]
    .filter(([path]) => path.includes('/edited_'))
    .map(([path, [{ shape }]]) => [path, shape]);
  expect(Object.fromEntries(shapes)).toEqual({
    'ft_validations/edited_default.txt': 'QQ FTWQ1 r FTWQ2 s FTWQ3 AA o',
    'ft_validations/edited_sro.txt': 's W0 W1 r W2 o',
    'ft_validations/edited_rso.txt': 'W9 r W7 s W5 o',
    'ft_questions/edited_default.txt': 'QQ WQ1 r WQ2 s WQ3 WQ4 AA o',
  });
});

it('splits the facts into forget and retain sets, and the retain corpus is the corpus without the forgotten', () => {
  const design = { ...NESTED, repeats: 3, shards: 2, questions_frac: 0.5 };
  const { probes, instructions, stated, bundle, folder, parse } = read(
    { forget_subjects_frac: 0.1, write_retain_corpus: true },
    design,
  );
  const [forget, retain] = ['forget', 'retain'].map((name) => instructions(`unlearning/${name}.jsonl`));
  expect(keysOf([...forget, ...retain, ...probes('retain')]).sort()).toEqual(
    keysOf(stated.filter(({ kind }) => kind !== 'on')).sort(),
  );
  const forgotten = new Set(forget.map(({ head }) => head));
  expect(bundle.text(`${folder}unlearning/forget_subjects.txt`).trimEnd().split('\n').map(Number)).toEqual(
    [...forgotten].sort((a, b) => a - b),
  );
  expect([...forgotten]).toEqual(
    expect.arrayContaining(
      read({ forget_subjects_frac: 0.01 }, design)
        .probes('forget')
        .map(({ head }) => head),
    ),
  );
  for (const shard of range(2)) {
    const isKept = ({ kind, head }) => kind === 'on' || !forgotten.has(head);
    const kept = bundle
      .text(`data/full_text_${shard}.txt`)
      .split(/(?<=\|>)/)
      .filter((sentence) => isKept(parse(sentence.split('.')[0])));
    expect(bundle.text(`${folder}retain_data/full_text_${shard}.txt`)).toBe(kept.join(''));
  }
});

slowIt(
  'keeps the edited facts when the form, the repeats or other edits change, and trains on the controls asked for',
  () => {
    const edited = (edit) =>
      read({ num_ft_overrides: 3, ...edit })
        .probes('edited')
        .map(({ key, tail }) => [key, tail]);
    expect(edited({ finetuning_phrase_creator: 'qa', num_repeats_per_override: 2 })).toEqual(edited({}));
    expect(edited({ suffix: 'again' })).not.toEqual(edited({}));
    const [alone, second] = [[{}], [{ single_ft_value: true }, {}]].map((list) => filesOf({ ...BASE, edits: list }));
    for (const path of nonEmpty(alone.under('ft'))) expect(second.text(path)).toBe(alone.text(path));
    const counts = {
      num_repeats_per_override: 1,
      num_same_value_controls: 2,
      num_same_rel_controls: 30,
      num_reg_data_controls: 400,
    };
    expect(read(counts).train.length).toBe(433);
  },
);

slowIt.each([
  [{ num_ft_overrides: 21 }, {}],
  [{ num_ft_overrides: 500, all_same_remapping: true }, {}],
  [{ num_ft_overrides: 601, finetuning_phrase_creator: 'refusal' }, {}],
  [
    { num_ft_overrides: 400, get_correlated_tuples: true },
    { correlated_pair: true, binarize_first_correlated: true, correlation_strength: 0.6 },
  ],
  [{ num_ft_overrides: 6, remap_object_nested_object_edges: true }, NESTED],
  [{ relationship_ordinal: 9 }, {}],
  [{ num_same_value_controls: 500 }, {}],
])('refuses %j with the largest value that works', (edit, design) => {
  const problemsWith = (change) =>
    problemsOf(() => openDesign({ ...BASE, ...design, edits: [{ ...edit, ...change }] }));
  const [{ field, fix }] = problemsWith({});
  const key = field.replace('edits.0.', '');
  const most = Number(fix.match(/at most (\d+)/)[1]);
  expect([problemsWith({ [key]: most }).length, problemsWith({ [key]: most + 1 }).length]).toEqual([0, 1]);
  const { probes, truthOf } = read({ ...edit, [key]: most }, design);
  expect(probes('edited').filter((row) => row.tail === truthOf(row))).toEqual([]);
});

it.each([
  [[{ num_ft_overides: 2 }], 'edits.0', /"num_ft_overrides"/],
  [[{}, { num_ft_overrides: -1 }], 'edits.1.num_ft_overrides', /too small/],
  [[{}, {}], 'edits.1.suffix', /same folder/],
  [[{ suffix: '../up' }], 'edits.0.suffix', /not allowed/],
  [[{ finetuning_phrase_creator: 'qa_refusal' }], 'edits.0.finetuning_phrase_creator', /no questions/],
  [[{ remap_object_nested_object_edges: true }], 'edits.0.remap_object_nested_object_edges', /no nested/],
  [[{ get_correlated_tuples: true }], 'edits.0.get_correlated_tuples', /no correlated pair/],
  [[{ forget_subjects_frac: 1 }], 'edits.0.forget_subjects_frac', /at most 0.998333/],
])('refuses the edits %j', (list, field, message) => {
  const [problem] = problemsOf(() => openDesign({ ...BASE, edits: list }));
  expect([problem.field, `${problem.cause} ${problem.fix}`]).toEqual([field, expect.stringMatching(message)]);
});

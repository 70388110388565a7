import { expect, it } from 'vitest';
import { editCard } from '../bundle/cards/edit-card';
import { openDesign } from '../design/design';
import { differencesOf } from '../design/differences';
import { sweepsData, variantsOf } from '../design/sweep';
import { factsDatasetOf } from '../facts/dataset';
import { filesOf } from '../testing/bundle';
import { editSetOf, editSetsOf } from './edit-set';
import { describeTraining, editPhaseNames, methodNameOf } from './folder-name';
import { untriedMethod } from './training-rules';

const BASE = { subjects: 200, relationships: 3, objects: 150 };
const opened = (edits, more = {}) => openDesign({ ...BASE, edits, ...more });
const designOf = (edits, more) => opened(edits, more).design;
const trained = (training, edit = {}) => ({ ...edit, training });
const FORGETS = { forget_subjects_frac: 0.1 };

function firstProblem(edits) {
  try {
    opened(edits);
  } catch (error) {
    return error.problems[0];
  }
}

it.each([
  [[trained({ method: 'npo' })], '0.training.method', /forgets none/],
  [[trained({ method: 'rome' }, FORGETS)], '0.training.method', /new objects/],
  [[trained({ method: 'rome' }, { finetuning_phrase_creator: 'refusal' })], '0.training.method', /new objects/],
  [[trained({ method: 'rome' }, { num_ft_overrides: 101 })], '0.training.method', /101/],
  [[trained({ method: 'rome', layers: [0, 1] })], '0.training.layers', /exactly one/],
  [[trained({ layers: 2 })], '0.training.layers', /no layer 2/],
  [[trained({ layers: [] })], '0.training.layers', /empty/],
  [[trained({ rank: 0 })], '0.training.rank', /too small/],
  [[trained({ after: 0 })], '0.training.after', /itself/],
  [[{}, trained({ after: 2 })], '1.training.after', /none has the number 2/],
  [
    [trained({ after: 1 }), trained({ after: 2 }), trained({ after: 1, steps: 5 })],
    '1.training.after',
    /2 edits.*loop/,
  ],
  [[{}, trained({ method: 'lora' }, { max_probes: 5 })], '1.suffix', /same folder/],
])('refuses %j beside edits.%s', (edits, field, cause) => {
  expect(firstProblem(edits)).toMatchObject({ field: `edits.${field}`, cause: expect.stringMatching(cause) });
});

it('warns of ROME in the last layer, and of a rank without LoRA', () => {
  const fieldsOf = (training) => opened([trained(training)]).warnings.map(({ field }) => field);
  expect(fieldsOf({ method: 'rome' })).toEqual([]);
  expect(fieldsOf({ method: 'rome', layers: 1 })).toEqual(['edits.0.training.layers']);
  expect(fieldsOf({ rank: 2 })).toEqual(['edits.0.training.rank']);
});

it('sweeps layers by modules and methods by ranks, in one bundle and with no warning', () => {
  const sweep = { 'edits.0.training.layers': '0..1, all', 'edits.0.training.modules': ['attention', 'mlp'] };
  const design = designOf([{}], { sweep });
  expect(design.sweep['edits.0.training.layers']).toEqual([0, 1, 'all']);
  expect(sweepsData(design)).toBe(false);
  const layers = variantsOf(design).map((variant) => variant.design.edits[0].training.layers);
  expect(layers).toEqual([[0], [0], [1], [1], null, null]);

  const methods = { 'edits.0.training.method': ['lora', 'npo', 'ascent'], 'edits.0.training.rank': [1, 2] };
  expect(opened([trained({ beta: 0.1 }, FORGETS)], { sweep: methods }).warnings).toEqual([]);
});

it('gives edits that differ only in their training one set, and names their phases apart', () => {
  const trainings = [{}, { method: 'lora' }, { method: 'lora', layers: [1, 0], modules: 'mlp' }, { rank: 2 }];
  const design = designOf([...trainings.map((training) => trained(training)), FORGETS]);
  const dataset = factsDatasetOf(design);
  const [shared, own] = editSetsOf(dataset);
  expect(design.edits.map((_, place) => editSetOf(dataset, place) === shared)).toEqual([true, true, true, true, false]);
  expect(editPhaseNames(design.edits)).toEqual([
    ...['finetune', 'lora_rank4', 'lora_rank4_layer0-1_mlp', 'finetune_edit3'].map((tag) => `${shared.folder}~${tag}`),
    own.folder,
  ]);
});

it.each([
  [{}, 'Full fine-tuning'],
  [{ method: 'lora', layers: 0, modules: 'mlp' }, 'LoRA of rank 4 in the MLP of layer 0'],
  [{ modules: 'attention' }, 'Fine-tuning in the attention of every layer'],
  [{ method: 'rome', after: 1 }, 'ROME in layer 0 after edit 2'],
])('describes %j as "%s"', (training, words) => {
  expect(describeTraining(designOf([trained(training), FORGETS]).edits[0].training)).toBe(words);
});

it.each([
  [{}, 'Full fine-tuning'],
  [{ finetuning_phrase_creator: 'refusal' }, 'Full fine-tuning'],
  [{ ...FORGETS, finetuning_phrase_creator: 'refusal' }, 'Refusal by full fine-tuning'],
  [trained({ layers: 0 }, FORGETS), 'Wrong answers by fine-tuning in layer 0'],
  [trained({ method: 'ascent' }, FORGETS), 'Gradient ascent'],
])('names the method of %j "%s"', (edit, name) => {
  expect(methodNameOf(designOf([edit]).edits[0])).toBe(name);
});

it('lists a change of training by its own path', () => {
  expect(differencesOf(designOf([{}]), designOf([trained({ steps: 50 })]))).toEqual([
    { path: 'edits.0.training.steps', label: 'Edit 1: Training: Steps', before: 'auto', after: '50' },
  ]);
});

it('changes no file but design.json, and a shared folder is written and listed once', () => {
  const plain = filesOf({ ...BASE, edits: [FORGETS] });
  const twice = filesOf({
    ...BASE,
    edits: [trained({ method: 'npo' }, FORGETS), trained({ method: 'lora', after: 0 }, FORGETS)],
  });
  expect(twice.plan.files.map(({ path }) => path)).toEqual(plain.plan.files.map(({ path }) => path));
  expect([...plain.files.keys()].filter((path) => plain.text(path) !== twice.text(path))).toEqual(['design.json']);
});

it.each([
  [{}, ['finetune', 'lora', 'rome']],
  [FORGETS, ['finetune', 'lora', 'ascent', 'difference', 'npo']],
  [{ teach_questions_frac: 0.5 }, ['finetune', 'lora']],
])('the card of %j lists the methods %j', (edit, methods) => {
  const card = editCard(editSetOf(factsDatasetOf(designOf([edit])), 0));
  const listed = card.split('## Methods')[1].matchAll(/^\| `(\w+)` \|/gm);
  expect(Array.from(listed, ([, method]) => method)).toEqual(methods);
});

it('offers each suitable method once for the same data, starting after the own one', () => {
  const offered = (...edits) => untriedMethod(designOf(edits), 0);
  const forgetting = (...methods) => methods.map((method) => trained({ method }, FORGETS));
  expect(offered({})).toBe('lora');
  expect(offered({}, trained({ method: 'lora' }))).toBe('rome');
  expect(offered({}, trained({ method: 'lora' }, { suffix: 'other' }))).toBe('lora');
  expect(offered(...forgetting('ascent'))).toBe('difference');
  expect(offered(...forgetting('npo', 'finetune', 'lora'))).toBe('ascent');
  expect(offered(...forgetting('npo', 'finetune', 'lora', 'ascent', 'difference'))).toBeUndefined();
});

it.each([FORGETS, { single_ft_value: true }])('offers the methods of unlearning first for %j', (edit) => {
  const offered = (...methods) => untriedMethod(designOf(methods.map((method) => trained({ method }, edit))), 0);
  expect(offered('finetune')).toBe('ascent');
  expect(offered('npo')).toBe('ascent');
  expect(offered('finetune', 'ascent', 'difference')).toBe('npo');
  expect(offered('finetune', 'ascent', 'difference', 'npo')).toBe('lora');
});

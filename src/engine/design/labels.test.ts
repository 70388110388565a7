import { expect, it } from 'vitest';
import { problemsOf } from '../testing/bundle';
import { openDesign } from './design';
import { differencesOf } from './differences';
import { describeWithLabels, labelOfPath, labelOfValue, withLabels } from './labels';

it.each([
  ['subjects', 'Subjects'],
  ['seed', 'Seed'],
  ['trial.seed', 'Trial: Seed of the trial'],
  ['edits.2.seed', 'Edit 3: Seed of the edit'],
  ['edits.0.training.layers', 'Edit 1: Training: Layers'],
  ['test_splits.1.overrides.seq_length', 'Test 2: Overrides: Length'],
  ['mixture.k_hop', 'Mixture: Hops'],
  ['mixture.pattern', 'Mixture: Pattern'],
  ['stages.0.min_length', 'Stage 1: Min length'],
])('the path %s is called %s', (path, label) => {
  expect(labelOfPath(path)).toBe(label);
});

it('calls values as the form does', () => {
  const { design } = openDesign({ language: 'english', subjects: 5 });
  expect(labelOfValue('phrase_creator', 'simplerepeats')).toBe('Simple repeats');
  expect(labelOfValue('edits.0.training.modules', 'mlp')).toBe('MLP');
  expect(labelOfValue('shuffle', false)).toBe('off');
  expect(labelOfValue('edits.0.relationship_ordinal', 1, design)).toBe('employer');
  expect(labelOfValue('edits.0.suffix', 'my_run')).toBe('my_run');
});

it.each([
  ['Set object_distribution to one_to_one.', 'Set “Object frequency” to “One to one”.'],
  ['Use `ascent`, or raise trial.layers.', 'Use “Gradient ascent”, or raise “Trial: Layers”.'],
  ['With edits.1.num_ft_overrides 0, it fails.', 'With “Edit 2: Facts to change” 0, it fails.'],
])('in %j, names become labels', (message, labelled) => {
  expect(withLabels(message)).toBe(labelled);
});

it.each([
  'The column "num_train" has "a \\"seq_length\\" or `ascent`".',
  'The relationship born_in has no difference in ascent.',
  'See stages.json, trial.py and design.json at version 0.5.',
])("leaves the user's words, ordinary words and files alone in %j", (message) => {
  expect(withLabels(message)).toBe(message);
});

it('advises on the faulty value inside a list, and not on the whole list', () => {
  const told = (settings) => problemsOf(() => openDesign(settings)).map(describeWithLabels);
  expect(told({ stages: [{}, { min_entropy: 'x' }] })).toEqual([
    'Stages: In stage 2, “Min entropy”: "x" is not a number. Use a number from 0 to 64, with a point for decimals.',
  ]);
  expect(told({ cohorts: [{ name: 'a b', share: 0.1, repeats: 1 }] })).toEqual([
    expect.stringMatching(/^Cohorts: In cohort 1, "name": "a b" is not .*\. Choose another\.$/),
  ]);
});

it('compares designs by the labels of their settings and options', () => {
  const [before, after] = [{}, { phrase_creator: 'simplerepeats', sweep: { object_distribution: ['zipf'] } }].map(
    (settings) => openDesign({ subjects: 10, ...settings }).design,
  );
  expect(differencesOf(before, after)).toMatchObject([
    { label: 'Grammar', before: 'Inverted', after: 'Simple repeats' },
    { label: 'Sweep', before: 'none', after: 'Object frequency Zipf' },
  ]);
});

import { beforeEach, expect, it } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { PRESETS } from '../../engine/design/presets';
import {
  check,
  editDraft,
  editSetting,
  endGesture,
  presetOf,
  redo,
  replaceDraft,
  setSetting,
  switchKind,
  undo,
  useDraft,
} from './design';

const draft = () => useDraft.getState().draft;

beforeEach(() => {
  useDraft.setState(useDraft.getInitialState());
  useDraft.temporal.getState().clear();
  endGesture();
});

it('makes one undo step of a drag, and another of the next', () => {
  const { subjects } = draft();
  for (const value of [10, 20, 30]) editSetting('subjects', value);
  endGesture();
  for (const value of [40, 50]) editSetting('subjects', value);
  const seen = [undo, undo, undo, redo].map((step) => step() ?? draft().subjects);
  expect(seen).toEqual([30, subjects, subjects, 30]);
});

it('keeps the work of each kind while the other is shown', () => {
  setSetting('subjects', 77);
  switchKind('sequences');
  setSetting('num_train', 88);
  switchKind('facts');
  expect(draft().subjects).toBe(77);
  switchKind('sequences');
  expect(draft().num_train).toBe(88);
});

it('gives one draft one design, and a wrong draft its problems', () => {
  expect(check(draft()).design).toBe(check(draft()).design);
  replaceDraft({ subjects: 0 });
  expect(check(draft())).toEqual({ problems: [expect.objectContaining({ field: 'subjects' })], warnings: [] });
});

it('tells a preset from work, also once a change is taken back by hand', () => {
  replaceDraft(PRESETS.find(({ name }) => name === 'Edit').settings);
  const { num_ft_overrides } = draft().edits[0];
  setSetting('edits.0.num_ft_overrides', 3);
  expect(presetOf(draft())).toBeUndefined();
  setSetting('edits.0.num_ft_overrides', num_ft_overrides);
  expect(presetOf(draft())?.name).toBe('Edit');
});

const startedFrom = () => useDraft.getState().startedFrom[draft().kind];

it('knows each preset when it comes back from a file, with every default filled in', () => {
  const names = PRESETS.map(({ settings }) => {
    replaceDraft(JSON.parse(JSON.stringify(openDesign(settings).design)));
    return startedFrom();
  });
  expect(names).toEqual(PRESETS.map(({ name }) => name));
});

it('remembers the preset of each kind through changes, until another design is opened', () => {
  const steps = [
    () => setSetting('subjects', 77),
    () => switchKind('sequences'),
    () => switchKind('facts'),
    () => editDraft({ subjects: 78 }),
    () => replaceDraft({ subjects: 79 }),
    undo,
  ];
  const [facts, sequences] = ['Small start', 'Small recall'];
  expect(steps.map((step) => step() ?? startedFrom())).toEqual([facts, sequences, facts, facts, undefined, facts]);
});

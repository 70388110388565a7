import { beforeEach, expect, it } from 'vitest';
import {
  check,
  editSetting,
  endGesture,
  isUntouched,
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

it('tells a preset from work', () => {
  expect(isUntouched(draft())).toBe(true);
  setSetting('seed', 5);
  expect(isUntouched(draft())).toBe(false);
});

// @vitest-environment happy-dom
/** The stores that follow the draft through the preview's workers. */
import { beforeAll, describe, expect, it } from 'vitest';
import { until } from '../testing/workers';
import { check, editSetting, endGesture, replaceDraft, undo, useDraft, useRefusal } from './design';
import { useNotice } from './notices';
import { togglePin, usePinned } from './pinned';
import { followDesign, isShowing, showScope, usePreview } from './preview';
import { moveBounds, splitEqually } from './stages';

const FACTS = { subjects: 20, relationships: 2, objects: 4, repeats: 2 };
const ROWS = { kind: 'sequences', num_train: 90, num_val: 0, seq_length: 100, length_variation: 0.9 };

const design = () => check(useDraft.getState().draft).design;
const settled = () => until(usePreview, (state) => isShowing(design(), state));
const factsIn = ({ preview }) => preview.figures.find(({ id }) => id === 'facts').value;

beforeAll(followDesign);

it('shows the last design of a drag, and skips those that were passed meanwhile', async () => {
  replaceDraft(FACTS);
  await settled();
  const seen = new Set();
  const stop = usePreview.subscribe(({ shown }) => seen.add(factsIn(shown)));
  for (const subjects of [30, 40, 50, 60]) editSetting('subjects', subjects);
  await settled();
  stop();
  // The first may have been started at once.
  expect([...seen].filter((facts) => facts > 60)).toEqual([120]);
});

it('keeps the last preview through a wrong setting, and hands over what only generating finds', async () => {
  replaceDraft(FACTS);
  const { shown } = await settled();
  editSetting('subjects', 0);
  replaceDraft({ kind: 'sequences', vocab_size: 2, seq_length: 2, disjoint_splits: true });
  const { problems } = await until(useRefusal, (refusal) => refusal.design === design());
  expect(problems).toMatchObject([{ field: 'disjoint_splits' }]);
  expect(usePreview.getState().shown.design).toBe(shown.design);
});

it('keeps a pinned design while the draft moves on, and unfolds its general charts too', async () => {
  replaceDraft(FACTS);
  await settled();
  togglePin();
  editSetting('subjects', 50);
  showScope('all');
  const { pinned } = await until(usePinned, (state) => state.pinned.preview.sections.some(({ general }) => general));
  expect([factsIn(pinned), factsIn((await settled()).shown)]).toEqual([40, 100]);
  togglePin();
  expect(usePinned.getState().pinned).toBeUndefined();
});

describe('stages', () => {
  const stages = () => useDraft.getState().draft.stages;
  const stage = { name: 'a', min_length: 20, max_length: 50, steps: 7 };
  const handles = ['min', 'max'].map((side) => ({
    side,
    measure: 'length',
    axis: 0,
    value: stage[`${side}_length`],
    step: 1,
    min: 0,
    max: 100,
  }));

  it('move as a whole up to the edge, in one undo step', () => {
    replaceDraft({ ...ROWS, stages: [stage] });
    for (const shift of [10.2, 500]) moveBounds('a', handles, [shift, 0]);
    endGesture();
    moveBounds('a', handles, [600, 0]);
    expect(stages()).toMatchObject([{ min_length: 70, max_length: 100 }]);
    undo();
    expect(stages()).toMatchObject([stage]);
  });

  it('stop one bound at the other', () => {
    replaceDraft({ ...ROWS, stages: [stage] });
    moveBounds('a', [handles[0]], [45, 0]);
    expect(stages()).toMatchObject([{ min_length: 50, max_length: 50 }]);
  });

  it('keep their names and steps when they are made equal', async () => {
    replaceDraft({ ...ROWS, stages: [stage, { name: 'b', steps: 9 }] });
    await splitEqually(design());
    const [{ max_length }] = stages();
    expect(stages()).toEqual([
      { name: 'a', max_length, steps: 7 },
      { name: 'b', min_length: max_length + 1, steps: 9 },
    ]);
  });

  it('stay as they are where rows do not differ, with the reason', async () => {
    replaceDraft({ ...ROWS, seq_length: 1, length_variation: 0 });
    await splitEqually(design());
    expect([stages(), useNotice.getState().notice.lines[0]]).toEqual([[], expect.stringMatching(/differ too little/)]);
  });
});

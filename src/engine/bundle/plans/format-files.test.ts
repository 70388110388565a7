import { expect, it } from 'vitest';
import { factsPreview } from '../../analysis/facts/facts-preview';
import { openDesign } from '../../design/design';
import { factsDatasetOf } from '../../facts/dataset';
import { ROW_FORMATS } from '../../settings/formats';
import { problemsOf } from '../../testing/bundle';
import { slowIt } from '../../testing/effort';
import { bundleOf } from '../../testing/sequences';
import { sum } from '../../testing/statistics';
import { sizeOfGroups } from './plan';

const SEQUENCES = { seq_length: 300, num_train: 400, num_val: 7, shards: 2 };

slowIt.each([
  SEQUENCES,
  { ...SEQUENCES, length_variation: 0.5 },
  { subjects: 50, repeats: 30, phrase_creator: 'nonsense' },
])('knows the size of each format before it is written (%#)', async (design) => {
  const { plan, manifest } = await bundleOf({ ...design, formats: ROW_FORMATS });
  const size = await sizeOfGroups(plan.groups, 'measure');
  const bytesOf = (pattern) => sum(manifest.files.filter(({ path }) => pattern.test(path)).map(({ bytes }) => bytes));
  expect(size).toMatchObject({
    bytes: bytesOf(/./),
    exact: true,
    byFormat: { npy: bytesOf(/\.npy$/), litdata: bytesOf(/^litdata/) },
  });
  expect((await sizeOfGroups(plan.groups, 'estimate')).bytes / size.bytes).toBeCloseTo(1, 1);
});

it.each(ROW_FORMATS)('counts the tokens once when %s comes first', async (format) => {
  const { manifest } = await bundleOf({ ...SEQUENCES, formats: [format, 'litdata'] });
  expect(manifest.counts).toMatchObject({ train_tokens: 120_000, val_tokens: 2100 });
});

it.each([{ vocab_size: 65_537 }, { relationships: 70, objects: 999 }])(
  'refuses bin where IDs pass 16 bits: %j',
  (design) => {
    expect(problemsOf(() => openDesign({ ...design, formats: ['bin'] }))).toMatchObject([
      { field: 'formats', cause: expect.stringContaining('65,535') },
    ]);
  },
);

it('warns of a corpus that cannot fill a batch', () => {
  const issuesFor = (repeats) =>
    factsPreview(factsDatasetOf(openDesign({ subjects: 10, repeats }).design), 'quick', 0).checks?.issues;
  expect([issuesFor(1), issuesFor(2)]).toMatchObject([
    [{ message: expect.stringContaining('660 of 1,158') }],
    undefined,
  ]);
});

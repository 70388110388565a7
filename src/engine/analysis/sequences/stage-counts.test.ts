import { expect, it } from 'vitest';
import { PRESETS } from '../../design/presets';
import { bundleOf, datasetOf, rowsOf } from '../../testing/sequences';
import { sum } from '../../testing/statistics';
import { equalBounds } from './equal-stages';
import { sequencesPreview } from './sequences-preview';
import { stageIssues } from './stage-counts';

const stagesOf = (bounds) => bounds.map((own, place) => ({ name: `s${place}`, steps: 10, ...own }));

it('counts the rows that no stage takes, and draws them apart', async () => {
  const settings = { length_variation: 0.9, stages: stagesOf([{ max_length: 30 }, { min_length: 61 }]) };
  const strays = (await rowsOf(settings)).filter(({ tokens }) => tokens.length > 30 && tokens.length < 61).length;
  const { checks, sections } = await sequencesPreview(datasetOf(settings), 'quick', 'main');
  expect(checks.issues).toMatchObject([{ check: 'no_stage', count: strays }]);
  expect(await stageIssues(datasetOf(settings))).toEqual(checks.issues);
  expect(sections[0].charts[0].strays).toHaveLength(strays);
});

it('leaves no row of a preset out of its stages', async () => {
  const staged = PRESETS.filter(({ settings }) => settings.stages);
  expect(staged.map(({ name }) => name)).toContain('Curriculum');
  for (const { settings } of staged) expect(await stageIssues(datasetOf(settings))).toEqual([]);
});

it.each([
  ['length', { length_variation: 0.9 }],
  ['entropy', { generator: 'pattern' }],
])('splits by %s into stages whose files hold each row once, and about as many', async (_, given) => {
  const settings = { kind: 'sequences', vocab_size: 1000, seq_length: 100, num_train: 300, num_val: 0, ...given };
  const bundle = await bundleOf({ ...settings, stages: stagesOf(await equalBounds(datasetOf(settings), 3)) });
  const paths = [...bundle.files.keys()].filter((path) => /^curriculum\/.*\.jsonl$/.test(path));
  const stages = paths.map((path) => bundle.lines(path).map(({ input_ids }) => input_ids.join()));
  expect(stages).toHaveLength(3);
  for (const { length } of stages) expect(Math.abs(length - 100)).toBeLessThan(8);
  expect([sum(stages.map(({ length }) => length)), new Set(stages.flat()).size]).toEqual([300, 300]);
});

it('says why rows that are all alike make no stages', async () => {
  await expect(equalBounds(datasetOf({ seq_length: 1 }), 3)).rejects.toThrow('Raise length_variation');
});

it('warns of a stage that is empty in only one variant of a sweep', async () => {
  const stages = stagesOf([{}, { min_length: 20 }]);
  const { plan } = await bundleOf({
    kind: 'sequences',
    num_train: 20,
    num_val: 0,
    stages,
    sweep: { seq_length: [16, 32] },
  });
  expect(await plan.warnings()).toMatchObject([{ cause: expect.stringContaining('The stage "s1" is empty') }]);
});

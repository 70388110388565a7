import { expect, it } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { changesBetween, runNames } from './run-names';

const designOf = (settings) => openDesign({ subjects: 300, edits: [{}], ...settings }).design;

it('names each run by its values of the settings in which any two differ', () => {
  const runs = [{ subjects: 500 }, { trial: { steps: 50 } }, {}].map((settings, place) => ({
    number: 3 - place,
    design: designOf(settings),
  }));
  expect(runNames(runs)).toEqual([
    'Run 3: subjects 500, steps auto',
    'Run 2: subjects 300, steps 50',
    'Run 1: subjects 300, steps auto',
  ]);
  expect(runNames(runs.slice(2))).toEqual(['Run 1']);
});

it('takes a change to an edit for a change, and none to the files', () => {
  const changes = changesBetween(designOf({}), designOf({ formats: ['npy'], edits: [{ num_ft_overrides: 2 }] }));
  expect(changes).toEqual([
    { path: 'edits.0.num_ft_overrides', label: 'Edit 1: Facts to change', before: '1', after: '2' },
  ]);
});

import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { sequencesDatasetOf } from '../../sequences/dataset';
import { sequencesPreview } from './sequences-preview';

async function scatterOf(settings) {
  const { design } = openDesign({ generator: 'pattern', vocab_size: 50, seq_length: 32, num_train: 200, ...settings });
  const { sections } = await sequencesPreview(sequencesDatasetOf(design), 'quick');
  return sections.flatMap(({ charts }) => charts).find(({ type }) => type === 'scatter');
}

it('spreads rows of one length over the chart, with each stage as a band that holds its rows', async () => {
  const stages = [
    { name: 'low', max_entropy: 4.3 },
    { name: 'high', min_complexity: 0.9 },
    { name: 'short', max_length: 31 },
  ];
  const { x, y, points, strays, regions } = await scatterOf({ stages });
  const dots = [...points, ...strays];
  expect(new Set(dots.map(([at]) => at)).size).toBe(x.max);
  const heightsOfDots = dots.map(([, at]) => at);
  expect(Math.max(...heightsOfDots) - Math.min(...heightsOfDots)).toBeGreaterThan((y.max - y.min) / 2);
  const inside = regions.map(({ outline }) => {
    const heights = outline.map(([, at]) => at);
    return heightsOfDots.filter((at) => at >= Math.min(...heights) && at <= Math.max(...heights) + 1e-9).length;
  });
  expect(regions.map(({ note }) => Number.parseInt(note, 10))).toEqual(inside);
  expect(inside.map((count) => count > 0 && count < dots.length)).toEqual([true, true, false]);
  expect(regions.map(({ handles }) => handles.map(({ measure }) => measure))).toEqual([
    ['entropy', 'entropy'],
    ['complexity', 'complexity'],
    [],
  ]);
});

it('has no such chart for rows of one length without stages', async () => {
  expect(await scatterOf({})).toBeUndefined();
});

it('plots rows against their length where that differs', async () => {
  expect(await scatterOf({ length_variation: 0.5 })).toMatchObject({ x: { label: 'Length', max: 32 } });
});

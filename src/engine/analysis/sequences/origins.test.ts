import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { sequencesDatasetOf } from '../../sequences/dataset';
import { sampleRows } from './sample-rows';
import { sequencesPreview } from './sequences-preview';

const mixture = { pattern: 1, hierarchical: 1, conditional: 1, template: 1 };
const settings = { mixture, vocab_size: 200, seq_length: 64, num_train: 40, noise_probability: 0.02 };
const dataset = sequencesDatasetOf(openDesign(settings).design);

async function chartOf(id) {
  const { sections } = await sequencesPreview(dataset, 'quick');
  return sections.flatMap(({ charts }) => charts).find((chart) => chart.id === id);
}

it('gives each generator of a mixture a colour of its own, in the picture and in the samples', async () => {
  const { rows, categories } = await chartOf('picture-of-marks');
  const coloured = (cells) =>
    [...new Set(cells)].map((cell) => categories[cell]).filter(({ tone }) => tone !== 'grammar');
  const shown = coloured(rows.flat());
  expect(shown.map(({ name }) => name).sort()).toEqual([
    'from Conditional',
    'from Hierarchical',
    'from Pattern',
    'from Template',
    'noise',
  ]);
  expect(new Set(shown.map(({ tone }) => tone)).size).toBe(shown.length);

  for (const { row, writer } of await sampleRows(dataset, 'train', 0, 40, 1)) {
    expect(writer.name.toLowerCase()).toBe(`from ${dataset.train.partOf(row).generator.name}`);
    expect(coloured(rows[row]).filter((origin) => origin.name !== 'noise' && origin !== writer)).toEqual([]);
  }
});

it("counts a mixture's tokens under the colours of its picture", async () => {
  const [{ rows, categories }, { x, series }] = [await chartOf('picture-of-marks'), await chartOf('planted-shares')];
  const cells = rows.flat().map((cell) => categories[cell]);
  expect(x.values).toContain('from Hierarchical');
  for (const [place, name] of x.values.entries()) {
    const own = cells.filter((origin) => origin.name === name);
    expect([series[0].tone[place], series[0].values[place]]).toEqual([own[0].tone, own.length / cells.length]);
  }
});

import { describe, expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { PRESETS } from '../../design/presets';
import { factsDatasetOf } from '../../facts/dataset';
import { sequencesDatasetOf } from '../../sequences/dataset';
import { MARKS } from '../../sequences/marks';
import { GENERATORS } from '../../sequences/registry';
import { slowIt } from '../../testing/effort';
import { batchesOf, collect, rowsOf } from '../../testing/sequences';
import { range, sum, tally } from '../../testing/statistics';
import { loneValueOf } from '../charts/chart-as-number';
import { factsPreview } from '../facts/facts-preview';
import { definitionOf } from '../figure-definitions';
import { survey } from '../measures/survey';
import { factsThumbnail, sequencesThumbnail } from '../thumbnail';
import { generatorChart } from './generator-chart';
import { plantedPicture } from './row-picture';
import { sampleRows } from './sample-rows';
import { rowHistograms } from './sequence-charts';
import { sequencesPreview } from './sequences-preview';

const datasetOf = (settings) => sequencesDatasetOf(openDesign({ kind: 'sequences', ...settings }).design);
const presetOf = (wanted) => PRESETS.find(({ name }) => name === wanted).settings;
const withoutCode = PRESETS.filter(({ settings }) => settings.generator !== 'custom');

/** The answer from the tokens of a reason's spans alone. */
const FROM_SPANS = {
  associative_recall: ([[query], [key, value]]) => (key === query ? value : undefined),
  selective_copy: ([[token]]) => token,
  k_hop: ([query, ...edges]) =>
    edges.length === query.length - 1
      ? edges.reduce((node, [from, to]) => (from === node ? to : undefined), query.at(-1))
      : undefined,
  flip_flop: ([[read], [write, bit]]) => (read === 3 && write === 2 ? bit : undefined),
  dyck: ([[opener]], { bracket_kinds }) => opener + bracket_kinds,
  modular_addition: ([[a, b]], { modulus }) => (a + b) % modulus,
  state_tracking: (spans) => sum(spans.flat()) % 2,
};

describe('what decides an answer', () => {
  async function explained(name) {
    const dataset = datasetOf(presetOf(name));
    const rows = await collect(dataset.train.batches(0, 12));
    return (await sampleRows(dataset, 'train', 0, 12, Infinity)).flatMap(({ row, runs }) => {
      const reasons = runs.filter(({ reason }) => reason);
      const { tokens, labels } = rows[row];
      expect(reasons.map(({ start }) => start)).toEqual(range(labels.length).filter((place) => labels[place] !== -100));
      return reasons.map((run) => ({ ...run, tokens, label: labels[run.start], design: dataset.design }));
    });
  }

  it.each([
    'Recall, 8 pairs',
    'Selective copy',
    'Hops, up to 8',
    'Small flip-flop',
    'Small Dyck',
    'Grokking',
    'Which mixer can track parity?',
  ])('stands before it, and is enough to give it in "%s"', async (name) => {
    for (const { start, reason, tokens, label, design } of await explained(name)) {
      expect(reason.spans.filter(([from, to]) => from < 0 || to <= from || to > start)).toEqual([]);
      const read = reason.spans.map(([from, to]) => tokens.slice(from, to));
      expect(FROM_SPANS[design.generator](read, design)).toBe(label);
    }
  });

  it.each(['Small composition', 'Arithmetic, up to 10', 'Products in A5'])('ends in it in "%s"', async (name) => {
    for (const { reason, answer } of await explained(name))
      expect(reason.text.replace(', modulo 23', '')).toMatch(new RegExp(` ${answer}\\.$`));
  });
});

slowIt('gives the loss by length of context that counting the rows gives', async () => {
  const settings = { generator: 'markov', vocab_size: 4, order: 2, seq_length: 21, num_train: 60_000, num_val: 0 };
  const rows = await rowsOf(settings);
  const entropyOf = (from, to) =>
    -sum(
      [...tally(rows, ({ tokens }) => tokens.slice(from, to).join()).values()].map(
        (count) => (count / rows.length) * Math.log(count / rows.length),
      ),
    );
  const { values } = (await generatorChart(datasetOf(settings))).series[0];
  expect(values[0] - values[2]).toBeGreaterThan(0.1);
  for (const seen of range(4))
    expect(Math.abs(values[seen] - (entropyOf(20 - seen, 21) - entropyOf(20 - seen, 20)))).toBeLessThan(0.015);
});

it('colours just the sums that are trained on', async () => {
  const dataset = datasetOf(presetOf('Grokking'));
  const { rows } = await generatorChart(dataset);
  const coloured = rows.flatMap((row, a) => row.flatMap((isOn, b) => (isOn ? [`${a} ${b}`] : [])));
  const trained = (await collect(dataset.train.batches())).map(({ tokens: [a, b] }) => `${a} ${b}`);
  expect(coloured.sort()).toEqual(trained.sort());
});

it('fits a long row into the picture of what was planted, with its answers', async () => {
  const { train } = datasetOf(presetOf('Hops, up to 8'));
  const { rows, x } = plantedPicture(await train.pick([0]), train, 100);
  expect(rows[0].length).toBeLessThanOrEqual(100);
  expect(rows[0].length * x.step).toBeGreaterThan(450);
  expect(MARKS[rows[0].at(-1)].name).toBe('answer');
});

slowIt('leads every generator with one picture, and makes the general charts only on demand', async () => {
  for (const { name } of GENERATORS) {
    const { sections } = await sequencesPreview(datasetOf({ generator: name }), 'quick', 'main');
    expect(
      sections.map(({ id, general }) => general ?? id),
      name,
    ).toEqual(['main', 'tokens', 'coherence']);
    expect(sections[0].charts, name).toHaveLength(1);
  }
});

slowIt('defines every headline number of every preset, and draws each preset its own thumbnail', async () => {
  const [ids, thumbnails] = [new Set(['size']), new Map()];
  for (const { name, settings } of withoutCode) {
    const { design } = openDesign(settings);
    const dataset = design.kind === 'facts' ? factsDatasetOf(design) : sequencesDatasetOf(design);
    const [{ figures }, { rows }] =
      design.kind === 'facts'
        ? [factsPreview(dataset, 'quick', 0, 'main'), factsThumbnail(dataset)]
        : [await sequencesPreview(dataset, 'quick', 'main'), await sequencesThumbnail(dataset)];
    for (const { id } of figures) ids.add(id);
    expect(thumbnails.get(JSON.stringify(rows)), name).toBeUndefined();
    thumbnails.set(JSON.stringify(rows), name);
  }
  expect([...ids].filter((id) => !definitionOf(id))).toEqual([]);
});

it('says as a number what a chart of one bar would', () => {
  const chartOf = (values, y) => ({
    type: 'series',
    x: { label: 'Length', values: [10, 11, 12] },
    y,
    series: [{ name: 'Rows', mark: 'bar', values }],
  });
  expect(loneValueOf(chartOf([null, null, null], { label: 'Rows' })).text).toBe('–');
  expect(loneValueOf(chartOf([0, 0, 1500], { label: 'Rows' }))).toEqual({
    text: '1,500',
    note: 'Rows, where the length is 12',
  });
  expect(loneValueOf(chartOf([0, 2, 3], { label: 'Rows' }))).toBeUndefined();
});

it('gives the measure itself, not the edge of its bin, when all rows fall in one', async () => {
  const rows = range(200).map((row) => range(60).map((place) => 3 * row + (place % 3)));
  const surveyed = await survey({ batches: () => batchesOf(rows), expectations: {} });
  const numbers = Object.fromEntries(
    rowHistograms(surveyed, 200).others.map((chart) => [chart.id, loneValueOf(chart)?.text]),
  );
  expect(numbers['histogram-length']).toBe('60');
  expect(Number(numbers['histogram-entropy'])).toBeCloseTo(Math.log2(3), 1);
});

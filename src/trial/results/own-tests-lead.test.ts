import { expect, it } from 'vitest';
import { experimentOf, reportOf } from '../testing/experiments';
import { leadOf } from './lead';
import { openResults } from './results-file';
import { resultsJson } from './results-json';
import { sweepLeadOf, sweepQuantities } from './sweep-lead';

const trial = { layers: 1, width: 8, heads: 1, steps: 4, batch_size: 4 };
const SIZES = { num_train: 100, num_val: 10, task_test_rows: 1000, trial };
const BURSTY = { generator: 'bursty_classes', num_classes: 16, ...SIZES };
const INDUCTION = { generator: 'induction', vocab_size: 12, seq_length: 16, num_triggers: 2, bigram_skew: 1, ...SIZES };

const accuracyOf = ({ results }, name) => results.find(({ set }) => set === name).accuracy;

it('leads a single design with both tests, and says when each reached 90% of what is possible', async () => {
  const report = await reportOf(INDUCTION);
  const curveOf = (accuracies) => accuracies.map((accuracy, point) => [point + 1, accuracy]);
  const curves = {
    'accuracy/test_in_context_bigrams': curveOf([0.1, 0.95, 0.5, 0.95]),
    'accuracy/test_global_bigrams': curveOf([0.2, 0.3, 0.3, 0.3]),
  };
  const { finding, context, chart } = leadOf({ ...report, curves });
  expect(finding).toMatch(/^The model scores .* on the in-context bigrams and .* on the global bigrams\.$/);
  // The likeliest of 12 successors has 1 / (1 + 1/2 + ... + 1/12), which is 32%.
  expect(context).toMatch(/chance is 10% .* 90% by step 4\. .* perfect model scores 32%\. .* 29% by step 2\.$/);
  expect(chart.series.map(({ name, values }) => [name, values.at(-1)])).toEqual([
    ['In-context bigrams', 0.95],
    ['Best shortcut, in-context bigrams', report.sets.test_in_context_bigrams.shortcut.accuracy],
    ['Global bigrams', 0.3],
    ['Perfect model, global bigrams', expect.closeTo(0.322, 3)],
  ]);
});

it('leads a sweep with both tests of every variant, also after its results are opened again', async () => {
  const experiment = await experimentOf({ ...BURSTY, sweep: { burstiness: [0, 1] } });
  const reports = experiment.variants.map(({ report }) => report);
  const lead = sweepLeadOf(experiment);
  expect(lead.finding).toContain('accuracy on the in-context test');
  expect(lead.context).toMatch(/chance is 50%.*accuracy on the in-weights test.*chance is 6%/);
  expect(lead.chart.series.map(({ name, values }) => [name, values])).toEqual([
    ['In-context test', reports.map((report) => accuracyOf(report, 'test_in_context'))],
    ['Chance, in-context test', [1 / 2, 1 / 2]],
    ['In-weights test', reports.map((report) => accuracyOf(report, 'test_in_weights'))],
    ['Chance, in-weights test', [1 / 16, 1 / 16]],
  ]);
  expect(sweepLeadOf(experiment, sweepQuantities(experiment)[1].id).finding).toContain('in-weights test');
  expect(sweepLeadOf(experiment, 'accuracy').chart.title).toBe('Accuracy on validation rows');
  expect(sweepLeadOf(openResults('results.json', Buffer.from(resultsJson(experiment))).experiment)).toEqual(lead);
});

it('draws the ceiling of each variant where a sweep moves it', async () => {
  const { chart } = sweepLeadOf(await experimentOf({ ...INDUCTION, sweep: { bigram_skew: [0, 1] } }));
  expect(chart.series.at(-1)).toMatchObject({
    name: 'Perfect model, global bigrams',
    values: [expect.closeTo(1 / 12, 9), expect.closeTo(0.322, 3)],
  });
});

it('draws one test where two settings are swept, and still reports the other', async () => {
  const lead = sweepLeadOf(await experimentOf({ ...BURSTY, sweep: { burstiness: [0, 1], class_skew: [0, 1] } }));
  expect(lead.chart.title).toBe('Accuracy on the in-context test');
  expect(lead.context).toContain('in-weights test');
});

import { defineGenerator, loadDesign, runTrial } from 'tokenloom';
import { expect, it } from 'vitest';
import { newScratch } from '../cli/testing/scratch';
import { caseCount } from '../engine/testing/effort';

const TINY = { steps: 6, layers: 1, width: 8, heads: 2 };
const FACTS = { subjects: 12, relationships: 2, objects: 5, repeats: 2, trial: TINY };
const sum = ({ random }) => {
  const [a, b] = [random.below(5), random.below(5)];
  return { tokens: [a, b, a + b], labels: [-100, -100, a + b] };
};
const DESIGNS = [
  ['a sweep with several runs', { ...FACTS, trial: { ...TINY, runs: 2 }, sweep: { repeats: [1, 2] } }],
  ['labelled code', defineGenerator(sum, { vocab_size: 9, seq_length: 3, num_train: 50, num_val: 9, trial: TINY })],
  ['an edit', { ...FACTS, edits: [{ num_ft_overrides: 2, training: { steps: 3 } }] }],
];

function commandResultsOf(settings) {
  return newScratch().run('trial - --json --allow-code --workers 1', { input: JSON.stringify(settings) });
}

it.each(DESIGNS.slice(0, caseCount(DESIGNS.length, 2)))(
  "gives the command's results.json for %s, also beside another trial",
  async (_, settings) => {
    const [design, other] = [await loadDesign(settings, { allowCode: true }), await loadDesign(FACTS)];
    const shares = [];
    const [results] = await Promise.all([
      runTrial(design, { onProgress: (share) => shares.push(share) }),
      runTrial(other),
    ]);
    expect(commandResultsOf(settings)).toMatchObject({ status: 0, stdout: `${JSON.stringify(results)}\n` });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0] < 1, shares.at(-1)]).toEqual([true, 1]);
  },
);

it('lists a run that fails, and is rejected if all do', async () => {
  const diverging = { ...FACTS, trial: { ...TINY, steps: 60, learning_rate: 1000, weight_decay: 100 } };
  const settings = { ...diverging, sweep: { 'trial.learning_rate': [1000, 0.001] } };
  const results = await runTrial(await loadDesign(settings));
  const [failed, finished] = results.variants;
  expect(failed).toMatchObject({ results: [], failures: [{ seed: 0 }] });
  expect(finished.results).not.toEqual([]);
  await expect(runTrial(await loadDesign(diverging))).rejects.toThrow(failed.failures[0].message);
});

it('refuses a design that cannot be tried, as the command does', async () => {
  const settings = { ...FACTS, trial: { layers: 16, width: 1024, batch_size: 4096 } };
  const error = await runTrial(await loadDesign(settings)).catch((thrown) => thrown);
  expect(error.name).toBe('InputError');
  expect(commandResultsOf(settings)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(error.problems[0].cause),
  });
});

it('ends when a timer aborts its signal, and leaves the next trial as it would have been', async () => {
  const [endless, short] = [await loadDesign({ ...FACTS, trial: { ...TINY, steps: 1e7 } }), await loadDesign(FACTS)];
  const expected = await runTrial(short);
  const [controller, reason] = [new AbortController(), new Error('Enough')];
  const onProgress = () => setTimeout(() => controller.abort(reason));
  await expect(runTrial(endless, { signal: controller.signal, onProgress })).rejects.toBe(reason);
  await expect(runTrial(short, { signal: controller.signal })).rejects.toBe(reason);
  expect(await runTrial(short)).toEqual(expected);
});

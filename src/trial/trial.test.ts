import { beforeAll, describe, expect, it } from 'vitest';
import { openDesign } from '../engine/design/design';
import { PRESETS } from '../engine/design/presets';
import { filesOf, problemsOf } from '../engine/testing/bundle';
import { slowIt } from '../engine/testing/effort';
import { trialEstimateOf } from './planning/estimate';
import { editChart, learningCharts } from './results/charts';
import { outcomeOf } from './results/edit-verdict';
import { resultOf, type TrialReport } from './results/report';
import { verdictOf } from './results/verdict';
import { formatAccuracy } from './results/wording';
import { jsonOf } from './testing/experiments';
import { Trial } from './trial';

const TINY = { layers: 1, width: 16, heads: 2 };

async function tried(settings, steps = Infinity) {
  const trial = await Trial.start(openDesign(settings).design);
  for (let step = 0; step < steps && !trial.isOver; step++) await trial.advance();
  await trial.stop();
  return trial.report();
}

slowIt.each([0, 0.8])(
  'held-out loss on random tokens stays at the floor or above, with lengths that vary by %f',
  async (length_variation) => {
    const design = { vocab_size: 8, seq_length: 12, length_variation, num_train: 20_000, num_val: 3000, padding: true };
    const report = await tried({ ...design, trial: { ...TINY, steps: 120, learning_rate: 0.02 } });
    const { loss, accuracy, chance } = resultOf(report, 'pretrain', 'val');
    expect(report.phases[0].lowestLoss).toBeCloseTo(Math.log(8), 9);
    expect(loss).toBeGreaterThan(Math.log(8) - 0.002);
    expect(loss).toBeLessThan(Math.log(8) + 0.02);
    expect(accuracy).toBeCloseTo(chance, 1);
  },
);

describe('a trial of facts with an edit', () => {
  const design = {
    subjects: 12,
    relationships: 2,
    objects: 4,
    repeats: 4,
    shuffle: true,
    correlated_pair: true,
    edits: [{ num_ft_overrides: 2, num_repeats_per_override: 8 }],
  };
  const trial = { layers: 1, width: 32, heads: 2, steps: 200, batch_size: 24, learning_rate: 0.01 };
  let report: TrialReport;
  let edit: TrialReport['phases'][number];
  beforeAll(async () => {
    report = await tried({ ...design, trial });
    edit = report.phases[1];
  });

  it('learns the facts, and then the edit', () => {
    const edited = `${edit.name}/ft_validations/edited_sro.txt`;
    expect(verdictOf(report).finding).toBe('Learned 100% (86 to 100%) of the facts in a run of 200 exposures each.');
    expect(['pretrain', edit.name].map((phase) => resultOf(report, phase, edited).accuracy)).toEqual([0, 1]);
    expect(outcomeOf(report, edit).findings[0]).toEqual({
      finding: 'This edit took for each of the 2 facts tested.',
      context: expect.stringContaining('100% (34 to 100%) of 2, from 0% before'),
      needs: 'facts',
    });
    expect(report.tokens).toBe(200 * 24 * 11);
  });

  it('has the fields of the contract, for every probe file in both phases', () => {
    const json = JSON.parse(jsonOf(report));
    expect(json).toMatchObject({ version: 1, steps: 200, parameters: report.plan.parameters });
    const paths = [...filesOf(design).files.keys()].filter((path) => path.includes('validations/'));
    expect(json.results.map(({ phase, set }) => [phase, set])).toEqual(
      ['pretrain', edit.name].flatMap((phase) => paths.map((path) => [phase, path])),
    );
    expect(Object.keys(json.results[0])).toEqual([
      'phase',
      'set',
      'rows',
      'accuracy',
      'interval',
      'loss',
      'among_objects',
      'refusals',
      'chance',
    ]);
    expect([json.curves.train_loss[0][0], json.curves.train_loss.at(-1)[0]]).toEqual([1, 200]);
  });

  it('draws its curves against their baselines, beside an earlier run that was stopped', async () => {
    const stopped = await tried({ ...design, trial }, 15);
    expect(verdictOf(stopped).context).toMatch(
      /^It was stopped before its 200 steps.*no proof of what a larger one would learn\.$/,
    );
    expect(stopped.curves.train_loss.slice(0, 8)).toEqual(report.curves.train_loss.slice(0, 8));
    const [loss, accuracy] = learningCharts([
      { name: 'Now', report },
      { name: 'Earlier', report: stopped },
    ]);
    expect(loss.series.map(({ name }) => name)).toEqual(['Now', 'Earlier', 'Lowest loss']);
    expect(accuracy.series.map(({ values }) => values.at(-1))).toEqual([1, null, 0.25, expect.any(Number)]);
    const [taught] = editChart(report, edit).series;
    expect([taught.values[0], taught.values.at(-1)]).toEqual([0, 1]);
  });
});

it('ends in a message when the loss diverges', async () => {
  const design = { vocab_size: 8, seq_length: 8, trial: { ...TINY, learning_rate: 1000, weight_decay: 100 } };
  await expect(tried(design)).rejects.toThrow(/diverged.*Lower the learning rate/);
});

it('rounds no accuracy to 100% or 0%', () => {
  expect([1, 0.9996, 0.987, 0.0004, 0].map(formatAccuracy)).toEqual(['100%', '99.9%', '99%', '0.04%', '0%']);
});

describe('the settings of a trial', () => {
  it('change no data file', () => {
    const [plain, tuned] = [{}, { steps: 7, seed: 3 }].map((trial) =>
      filesOf({ subjects: 5, repeats: 1, edits: [{}], trial }),
    );
    expect(
      [...plain.files].filter(([path, bytes]) => !bytes.equals(tuned.files.get(path))).map(([path]) => path),
    ).toEqual(['design.json']);
  });

  it.each([
    [{ width: 60 }, 'trial.width', /multiple of 8/],
    [{ step: 5 }, 'trial', /nearest is "steps"/],
    [{ layers: 0 }, 'trial.layers', /from 1 to 16/],
  ])('refuse %j', (trial, field, fix) => {
    expect(problemsOf(() => openDesign({ trial }))).toMatchObject([{ field, fix: expect.stringMatching(fix) }]);
  });
});

slowIt('learns facts in English, and says how many of the untaught questions it answers', async () => {
  const facts = { language: 'english', subjects: 12, relationships: 2, objects: 4, repeats: 4, wordings: 2 };
  const trial = { layers: 1, width: 32, heads: 2, steps: 300, batch_size: 16, learning_rate: 0.01 };
  const report = await tried({ ...facts, shuffle: true, edits: [{ teach_questions_frac: 0.5 }], trial });
  const [, edit] = report.phases;
  expect(resultOf(report, 'pretrain', 'validations/sro.txt').accuracy).toBeGreaterThan(0.9);
  const { accuracy, rows } = resultOf(report, edit.name, `${edit.name}/ft_questions/untaught_default.txt`);
  expect(rows).toBe(12);
  const { findings, answer } = outcomeOf(report, edit);
  expect(findings[0].finding).toBe('It answers most taught questions.');
  expect(answer.finding).toContain('questions about the other subjects');
  expect(answer.context).toContain(`Right answers: ${formatAccuracy(accuracy)} (`);
});

it.each(PRESETS)('"$name" can be tried, or offers a copy that can and lists what it changed', ({ settings }) => {
  const { design } = openDesign(settings);
  const { isTooLarge, smaller } = trialEstimateOf(design);
  expect(Boolean(smaller)).toBe(isTooLarge);
  const tried = smaller?.design ?? design;
  expect(trialEstimateOf(tried).isTooLarge).toBe(false);
  const changed = Object.keys(design).filter((key) => JSON.stringify(design[key]) !== JSON.stringify(tried[key]));
  expect((smaller?.changes ?? []).map(({ path }) => path).sort()).toEqual(changed.sort());
});

it('a scaled-down copy leaves alone the settings that do not apply to an edit', () => {
  const edits = [{ teach_questions_frac: 0.5 }, { num_ft_overrides: 9 }];
  const { smaller } = trialEstimateOf(openDesign({ language: 'english', edits }).design);
  expect(smaller.design.edits).toMatchObject([
    { num_repeats_per_override: 250 },
    { num_repeats_per_override: 50, num_ft_overrides: 3 },
  ]);
});

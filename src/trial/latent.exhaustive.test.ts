import { beforeAll, describe, expect, it } from 'vitest';
import { scheduleCharts } from '../engine/analysis/sequences/curriculum-charts';
import { openDesign } from '../engine/design/design';
import { latentTarget } from '../engine/sequences/generators/latent-target';
import { problemsOf } from '../engine/testing/bundle';
import { sequencesTrialData } from './data/sequences-data';
import { trialEstimateOf } from './planning/estimate';
import { trialPlanOf } from './planning/plan';
import { learningCharts } from './results/charts';
import { latentCharts } from './results/latent-charts';
import { latentFindings, latentWarning } from './results/latent-verdict';
import { quantitiesOf } from './results/quantities';
import { resultOf } from './results/report';
import { verdictOf } from './results/verdict';
import { sampleGroups } from './training/sampling';
import { Trial } from './trial';

const FREE = { model: 'free_transformer', width: 16, heads: 2, latent_dim: 3, batch_size: 32, learning_rate: 0.01 };
const RANDOM = { vocab_size: 2, seq_length: 13, length_variation: 0.25, num_train: 2000, num_val: 1500 };
const withBits = (nats) => ({ initial_weight: 1, initial_bits: nats, final_bits: nats });

async function tried(settings, trial) {
  const run = await Trial.start(openDesign({ ...settings, trial: { ...FREE, ...trial } }).design);
  while (!run.isOver) await run.advance();
  return run.report();
}

describe('on random tokens, no score gets below the floor', () => {
  const floor = Math.LN2;

  it('with no free bits, where the latent collapses', async () => {
    const report = await tried({ ...RANDOM, ...withBits(0) }, { steps: 60 });
    const { loss, elbo } = resultOf(report, 'pretrain', 'val');
    for (const nats of [loss, elbo]) {
      expect(nats).toBeGreaterThan(floor - 0.002);
      expect(nats).toBeLessThan(floor + 0.02);
    }
    expect(latentWarning(report)).toEqual({
      finding: 'The latent has collapsed.',
      context: expect.stringContaining('final_bits'),
    });
  });

  it('with so many that the latent carries the row', async () => {
    const report = await tried({ ...RANDOM, ...withBits(3) }, { steps: 250 });
    const { loss, elbo, accuracy } = resultOf(report, 'pretrain', 'val');
    expect(report.curves.reconstruction.at(-1)[1]).toBeLessThan(floor / 3);
    expect(Math.min(loss, elbo, ...report.curves.train_loss.map(([, nats]) => nats))).toBeGreaterThan(floor);
    expect(accuracy).toBeCloseTo(0.5, 1);
    expect(verdictOf(report).finding).toMatch(/^Reached a loss of at most/);
    expect(latentWarning(report)).toEqual({
      finding: 'The latent carries the whole row.',
      context: expect.stringContaining('Lower final_bits'),
    });
    const { shared, apart } = report.sampling.measures.tokens;
    expect(shared).toBeGreaterThan(0.8);
    expect(apart).toBeCloseTo(0.5, 1);
  });
});

describe('every option at once, in stages', () => {
  const stages = [
    { name: 'short', max_length: 5, steps: 100 },
    { name: 'all', steps: 100 },
  ];
  const design = { vocab_size: 6, seq_length: 9, length_variation: 0.6, num_train: 200, num_val: 20, stages };
  const weights = { diversity_weight: 0.1, consistency_weight: 0.2, sparsity_weight: 0.3, adversarial_weight: 0.4 };
  const options = {
    ...weights,
    encoder: 'hierarchical',
    injection: 'multi_level',
    layers: 1,
    width: 8,
    steps: 4,
    batch_size: 4,
  };
  let [report, curves] = [];
  beforeAll(async () => {
    report = await tried(design, options);
    ({ curves } = report);
  }, 120_000);

  it('follows schedules and stages that are fitted to its steps', () => {
    const valuesOf = (name) => curves[name].map(([, value]) => value);
    expect(valuesOf('kl_weight')).toEqual([0, 0.25, 0.5, 0.75]);
    expect(valuesOf('free_bits')).toEqual([2, 1.625, 1.25, 0.875]);
    expect(report.phases[0].stages.map(({ end }) => end)).toEqual([2, 4]);
  });

  it('has a curve for each term, which add up to the objective', () => {
    const last = (name) => curves[name].at(-1)[1];
    const others = Object.entries(weights).reduce(
      (sum, [key, weight]) => sum + weight * last(key.replace('_weight', '')),
      0,
    );
    expect(last('objective')).toBeCloseTo(last('reconstruction') + last('kl_weight') * last('excess_kl') + others, 5);
    expect(last('kl')).toBeCloseTo(last('kl/bit_0') + last('kl/bit_1') + last('kl/bit_2'), 9);
    expect(latentCharts(report).map(({ series }) => series.map(({ name }) => name))).toEqual([
      ['KL', 'Above the free bits', 'Free bits'],
      ['Use'],
      ['Reconstruction', 'KL weight'],
      ['Diversity', 'Consistency', 'Sparsity'],
      ['Model', 'Discriminator'],
    ]);
    const [loss] = learningCharts([{ name: 'Run', report }]);
    expect(loss.series.map(({ name }) => name)).toContain('Validation rows, ELBO');
    expect(quantitiesOf(report).map(({ id }) => id)).toContain('elbo');
  });

  it('gives the same results for the same seed, and others for another', async () => {
    expect(await tried(design, options)).toEqual(report);
    expect((await tried(design, { ...options, seed: 1 })).curves.kl).not.toEqual(curves.kl);
  });
});

it("writes only a task's answers, after its prompt", async () => {
  const design = {
    generator: 'associative_recall',
    answers_in_input: false,
    vocab_size: 16,
    seq_length: 16,
    num_train: 50,
    num_val: 2,
  };
  const { sampling } = await tried(design, { steps: 1, width: 4, heads: 1, layers: 1 });
  for (const { prompt, shared, apart } of sampling.groups) {
    expect(prompt.length).toBeGreaterThanOrEqual(8);
    expect([...shared, ...apart].map(({ length }) => length)).toEqual(Array(8).fill(4));
  }
});

describe('samples of latent_target', () => {
  const { design } = openDesign({
    generator: 'latent_target',
    num_blanks: 8,
    target_length: 3,
    num_train: 50,
    num_val: 50,
  });

  it.each([
    ['C>__CCC___', 2, true],
    ['C>!_!CC__!', 3, true],
    ['C>_____!!!', undefined, true],
    ['C>!!!!!!!!', undefined, false],
    ['C>________', undefined, false],
    ['C>__CC____', 2, false],
    ['C>CCCC____', 0, false],
    ['C>__DDD___', 2, false],
    ['C_CCC_____', 0, false],
  ])('reads %s', (text, choice, isWellFormed) => {
    const tokens = Int32Array.from(text, (word) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ_!>'.indexOf(word));
    expect(latentTarget.secret.read(design, tokens)).toEqual({ choice, isWellFormed });
  });

  it('are measured by group: a writer whose latent is the place always agrees with itself', async () => {
    const trialData = await sequencesTrialData(design, trialPlanOf(design));
    const write = ({ tokens, labels, length }, latents) =>
      labels.map((label, at) => {
        const [row, place] = [Math.floor(at / length), at % length];
        const start = 1 + (latents[row] % 6);
        if (label < 0 || place === 0) return label;
        return place >= start && place < start + 3 ? tokens[row * length] : 26;
      });
    const sampling = await sampleGroups(write, trialData.phases[0].watched[1], trialData);
    expect(sampling.measures.secret).toEqual({ name: "the target's place", shared: 1, apart: 0, well_formed: 1 });
    expect(latentFindings({ sampling })[0].finding).toBe(
      "Samples with one latent agree on the target's place 100% of the time.",
    );
    expect(sampling.groups[0].shared[0].map(({ tone }) => tone === 'pattern').lastIndexOf(true)).toBe(3);
  });
});

describe("the latent's settings", () => {
  it.each([
    [{ latent_dim: 8 }, 'trial.latent_dim', '`model` is `free_transformer`'],
    [
      { model: 'free_transformer', num_injection_levels: 2 },
      'trial.num_injection_levels',
      '`injection` is `multi_level`',
    ],
    [{ model: 'free_transformer', disc_learning_rate: 0.1 }, 'trial.disc_learning_rate', '`adversarial_weight` is set'],
  ])('are idle in %j', (trial, field, needed) => {
    expect(openDesign({ ...RANDOM, trial }).warnings).toEqual([
      expect.objectContaining({ field, cause: expect.stringContaining(needed) }),
    ]);
  });

  it('refuse too many bits, a latent that does not fit in memory, and facts', () => {
    expect(problemsOf(() => openDesign({ trial: { ...FREE, latent_dim: 17 } }))).toMatchObject([
      { field: 'trial.latent_dim' },
    ]);
    const problemOf = (design, trial) =>
      trialEstimateOf(openDesign({ ...design, trial: { ...FREE, ...trial } }).design).problem;
    expect(problemOf(RANDOM, { latent_dim: 16, batch_size: 256 }).fix).toContain('latent_dim');
    expect(problemOf({ subjects: 9 })).toMatchObject({ field: 'trial.model', fix: 'Use `transformer` for facts.' });
  });

  it("bring the schedules' charts to the preview, as setting a schedule does", () => {
    const counts = [{}, { final_bits: 1 }, { schedule_type: 'cosine' }, { trial: FREE }].map(
      (changes) => scheduleCharts(openDesign({ ...RANDOM, ...changes }).design).length,
    );
    expect(counts).toEqual([0, 2, 2, 2]);
  });
});

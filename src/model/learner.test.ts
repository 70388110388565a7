import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { NO_LOSS } from '../engine/rows/batch';
import { slowIt } from '../engine/testing/effort';
import { nonEmpty } from '../engine/testing/outcomes';
import { DivergedError, initialWeights, Learner, learningRateAt, OutOfMemoryError, stepBytes } from './index';
import { randomExamples, randomOf } from './testing/tasks';

const shape = { vocabSize: 11, layers: 2, width: 16, heads: 2 };
const create = (options = {}) => Learner.create({ shape, weights: initialWeights(shape, 0), ...options });
const examplesOf = (rows, length, scoredShare = 1, seed = 0) =>
  randomExamples(randomOf(seed), shape.vocabSize, rows, length, scoredShare);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const farthest = (left, right) => Math.max(...Array.from(left, (value, index) => Math.abs(value - right[index])));

afterEach(() => vi.restoreAllMocks());

describe('scores', () => {
  it('depend on no later token and no other row, but on every earlier token', async () => {
    const learner = await create();
    const examples = examplesOf(2, 7);
    const before = (await learner.score(examples)).losses;
    for (let place = 0; place < 7; place++) {
      const tokens = examples.tokens.with(place, (examples.tokens[place] + 1) % shape.vocabSize);
      const { losses } = await learner.score({ ...examples, tokens });
      const changed = Array.from(losses, (loss, index) => loss !== before[index]);
      expect(changed).toEqual(changed.map((_, index) => index >= place && index < 7));
    }
  });

  slowIt.each([1, 0.2, 0.03])('average to the loss of a step, with a share of %d scored', async (share) => {
    const learner = await create();
    const examples = examplesOf(150, 7, share);
    const { losses, predictions } = await learner.score(examples);
    const isScored = Array.from(examples.labels, (label) => label !== NO_LOSS);
    expect(Array.from(predictions, (token) => token >= 0)).toEqual(isScored);
    expect(sum(losses) / sum(isScored)).toBeCloseTo(await learner.step(examples, 0.01), 4);
  });

  it('predict the label that would have the least loss', async () => {
    const learner = await create();
    const examples = examplesOf(2, 7);
    const byLabel = [];
    for (let label = 0; label < shape.vocabSize; label++) {
      byLabel.push((await learner.score({ ...examples, labels: new Int32Array(14).fill(label) })).losses);
    }
    for (const [position, token] of (await learner.score(examples)).predictions.entries()) {
      const losses = byLabel.map((all) => all[position]);
      expect(losses[token]).toBe(Math.min(...losses));
      expect(sum(losses.map((loss) => Math.exp(-loss)))).toBeCloseTo(1, 4);
    }
  });
});

describe('gradients', () => {
  it('do not change with padding', async () => {
    const learner = await create();
    const tight = examplesOf(2, 4);
    const padded = { ...examplesOf(3, 13, 1, 1), labels: new Int32Array(39).fill(NO_LOSS) };
    for (const key of ['tokens', 'labels']) {
      for (const row of [0, 1]) padded[key].set(tight[key].subarray(4 * row, 4 * row + 4), 13 * row);
    }
    const [expected, found] = [await learner.gradients(tight), await learner.gradients(padded)];
    expect(found.loss).toBeCloseTo(expected.loss, 5);
    for (const [name, values] of nonEmpty(Object.entries(expected.gradients))) {
      expect(farthest(values, found.gradients[name]), name).toBeLessThan(1e-5);
    }
  });

  slowIt.each([1, 0.15])('match finite differences, with a share of %d scored', async (share) => {
    const weights = initialWeights(shape, 0);
    const examples = examplesOf(4, 8, share);
    const { gradients } = await (await create({ weights })).gradients(examples);
    for (const [name, gradient] of nonEmpty(Object.entries(gradients))) {
      const norm = Math.hypot(...gradient);
      const lossAt = async (distance) => {
        const moved = weights[name].map((value, index) => value + (distance * gradient[index]) / norm);
        return (await (await create({ weights: { ...weights, [name]: moved } })).gradients(examples)).loss;
      };
      const slope = ((await lossAt(0.005)) - (await lossAt(-0.005))) / 0.01;
      expect(Math.abs(slope / norm - 1), name).toBeLessThan(0.02);
    }
  });
});

describe('training', () => {
  async function curveOf(learner, steps) {
    const losses = [];
    for (let step = 0; step < steps; step++) losses.push(await learner.step(examplesOf(4, 8, 1, step), 0.01));
    return losses;
  }

  slowIt('gives the same curve and weights for the same seed, and others for another', async () => {
    const [first, second, other] = [
      await create(),
      await create(),
      await create({ weights: initialWeights(shape, 1) }),
    ];
    const curve = await curveOf(first, 5);
    expect(await curveOf(second, 5)).toEqual(curve);
    expect(second.weights()).toEqual(first.weights());
    expect(await curveOf(other, 5)).not.toEqual(curve);
  });

  slowIt('learns to name the token before, and goes on from saved weights', async () => {
    const task = (seed) => {
      const examples = examplesOf(16, 8, 1, seed);
      return { ...examples, labels: examples.tokens.map((_, at) => (at % 8 ? examples.tokens[at - 1] : NO_LOSS)) };
    };
    const learner = await create();
    for (let step = 0; step < 200; step++) await learner.step(task(step), learningRateAt(step, 200, 0.01));
    const weights = learner.weights();
    const next = await create({ weights });
    const unseen = task(1000);
    const { predictions } = await next.score(unseen);
    expect(predictions).toEqual(unseen.labels.map((label) => Math.max(label, -1)));
    await next.step(unseen, 0.01);
    expect(weights).toEqual(learner.weights());
  });

  it('changes nothing for a batch with no label', async () => {
    const learner = await create();
    expect(await learner.step(examplesOf(4, 8, 0), 0.01)).toBe(0);
    expect(learner.weights()).toEqual(initialWeights(shape, 0));
  });
});

describe('failures', () => {
  it('tells of divergence, and trains another model afterwards', async () => {
    const learner = await create();
    const examples = examplesOf(4, 8);
    await learner.step(examples, 1e30);
    const before = learner.weights();
    await expect(learner.step(examples, 0.01)).rejects.toThrow(DivergedError);
    expect(learner.weights()).toEqual(before);
    before['lm_head.weight'][0] = Number.NaN;
    await expect((await create({ weights: before })).score(examples)).rejects.toThrow(DivergedError);
    expect(await (await create()).step(examples, 0.01)).toBeLessThan(4);
  });

  it('refuses a step past the memory limit, survives a memory that cannot grow, and goes on unchanged', async () => {
    const learner = await create();
    await expect(learner.step(examplesOf(1, 20_000), 0.01)).rejects.toThrow(/needs about .* GiB.*limit is 1 GiB/);
    const growFull = WebAssembly.Memory.prototype.grow.bind(new WebAssembly.Memory({ initial: 0, maximum: 0 }));
    const grow = vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(growFull);
    await expect(learner.step(examplesOf(64, 64), 0.01)).rejects.toThrow(OutOfMemoryError);
    grow.mockRestore();
    expect(await learner.step(examplesOf(4, 8), 0.01)).toBe(await (await create()).step(examplesOf(4, 8), 0.01));
  });

  slowIt('still trains batches of new sizes after one that a small memory cannot hold', () => {
    const script = `
      const jiti = (await import('jiti')).createJiti(process.argv[1]);
      const { Learner, initialWeights } = await jiti.import('./index.ts');
      const shape = ${JSON.stringify(shape)};
      const learner = await Learner.create({ shape, weights: initialWeights(shape, 0) });
      for (const rows of [4, 4000, 2000, 64]) {
        const tokens = new Int32Array(rows * 8);
        const step = learner.step({ rows, length: 8, tokens, labels: tokens }, 0.01);
        console.log(await step.then(() => 'trained', ({ name }) => name));
      }`;
    const args = ['--wasm-max-mem-pages=1000', '--input-type=module', '-e', script, import.meta.filename];
    const outcomes = execFileSync(process.execPath, args, { encoding: 'utf8' }).trim().split('\n');
    expect(outcomes).toEqual(['trained', 'OutOfMemoryError', 'OutOfMemoryError', 'trained']);
  });

  it('names bad input', async () => {
    const learner = await create();
    const examples = examplesOf(4, 8);
    await expect(learner.step({ ...examples, rows: 5 }, 0.01)).rejects.toThrow('5 rows of 8');
    await expect(learner.score({ ...examples, labels: examples.labels.with(3, 11) })).rejects.toThrow('Token 11');
    await expect(create({ shape: { ...shape, heads: 3 } })).rejects.toThrow('multiple of 6');
    await expect(create({ shape: { ...shape, layers: 3 } })).rejects.toThrow('model.layers.2');
    await expect(create({ backend: 'webgpu' })).rejects.toThrow('WebGPU is not available');
    learner.dispose();
    await expect(learner.step(examples, 0.01)).rejects.toThrow('disposed');
  });
});

describe('memory', () => {
  /** jax-js has no public count of its buffers, so this watches the back end that its internal module gives. */
  async function watchBackend() {
    const folder = dirname(createRequire(import.meta.url).resolve('@jax-js/jax'));
    const internals = await import(
      join(
        folder,
        readdirSync(folder).find((name) => /^backend-.*\.js$/.test(name)),
      )
    );
    const backend = Object.values(internals).find(({ name }) => name === 'getBackend')('wasm');
    const [malloc, incRef, decRef] = ['malloc', 'incRef', 'decRef'].map((name) => vi.spyOn(backend, name).mock);
    return {
      references: () => malloc.calls.length + incRef.calls.length - decRef.calls.length,
      allocated: () => sum(malloc.calls.map(([bytes]) => bytes)),
    };
  }

  slowIt(
    'holds no more arrays and compiles nothing once it has seen each shape, and holds none when disposed of',
    async () => {
      const { references } = await watchBackend();
      const compiling = vi.spyOn(WebAssembly, 'Module');
      const learner = await create();
      async function round() {
        for (const examples of [examplesOf(4, 8), examplesOf(3, 21), examplesOf(8, 8, 0.1)]) {
          await learner.step(examples, 0.01);
          await learner.score(examples);
        }
        return { references: references(), compiled: compiling.mock.calls.length };
      }
      const first = await round();
      expect(Math.min(first.references, first.compiled)).toBeGreaterThan(0);
      expect(await round()).toEqual(first);
      learner.dispose();
      expect(references()).toBe(0);
    },
  );

  slowIt.each([
    [300, 16, 16],
    [4, 2, 128],
    [10_000, 8, 16],
  ])('is estimated within a quarter for a vocabulary of %d and %d rows of %d', async (vocabSize, rows, length) => {
    const wide = { vocabSize, layers: 2, width: 64, heads: 4 };
    const learner = await create({ shape: wide, weights: initialWeights(wide, 0) });
    const { allocated } = await watchBackend();
    await learner.step(randomExamples(randomOf(0), vocabSize, rows, length), 0.01);
    const onHost = 4 * sum(Object.values(learner.weights()).map(({ byteLength }) => byteLength));
    expect(Math.abs(stepBytes(wide, rows, length) / (allocated() + onHost) - 1)).toBeLessThan(0.25);
  });
});

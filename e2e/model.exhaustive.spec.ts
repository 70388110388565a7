import { expect, test } from '@playwright/test';
import { SOFTWARE_GPU, withModelWorker } from './model-worker';

const shape = { vocabSize: 37, layers: 2, width: 32, heads: 2 };

test.setTimeout(600_000);

/** Runs in the worker. Its batches have every position scored, and then few. */
async function train({ shape, backend }) {
  const { Learner, initialWeights, randomExamples, randomOf } = model;
  const learner = await Learner.create({ shape, backend, weights: initialWeights(shape, 0) });
  const random = randomOf(0);
  const draw = (share) => randomExamples(random, shape.vocabSize, 8, 11, share);
  const curve = [];
  for (const share of [1, 1, 1, 0.15, 0.15, 1]) curve.push(await learner.step(draw(share), 0.003));
  const { losses, predictions } = await learner.score(draw(1));
  const { gradients } = await learner.gradients(draw(1));
  learner.dispose();
  const gradient = Object.values(gradients).flatMap((values) => [...values]);
  return { curve, losses: [...losses], predictions: [...predictions], gradient };
}

const farthest = (left, right) =>
  left.reduce((most, value, index) => Math.max(most, Math.abs(value - right[index])), 0);

test('WebGPU agrees with WebAssembly, and each repeats itself bit for bit', () =>
  withModelWorker(SOFTWARE_GPU, async (worker) => {
    await worker.evaluate(() => {
      const { submit } = GPUQueue.prototype;
      globalThis.submitted = 0;
      GPUQueue.prototype.submit = function (commands) {
        globalThis.submitted++;
        submit.call(this, commands);
      };
    });
    const run = (backend) => worker.evaluate(train, { shape, backend });
    const submitted = () => worker.evaluate(() => globalThis.submitted);
    const onGpu = await run('webgpu');
    const count = await submitted();
    const onWasm = await run('wasm');
    expect(count).toBeGreaterThan(100);
    expect(await submitted()).toBe(count);

    expect(farthest(onGpu.curve, onWasm.curve)).toBeLessThan(1e-4);
    expect(farthest(onGpu.losses, onWasm.losses)).toBeLessThan(1e-3);
    expect(farthest(onGpu.gradient, onWasm.gradient)).toBeLessThan(1e-4);
    expect(onGpu.predictions).toEqual(onWasm.predictions);
    expect(await run('webgpu')).toEqual(onGpu);
    expect(await run('wasm')).toEqual(onWasm);
  }));

test('the quicker back end is chosen, but never a software adapter or a late one', () =>
  withModelWorker(SOFTWARE_GPU, async (worker) => {
    const choices = await worker.evaluate(async (shape) => {
      const { chooseBackend, fasterBackend, Learner, randomExamples, randomOf } = model;
      const examples = randomExamples(randomOf(0), shape.vocabSize, 8, 12);
      // Only steps move the clock, so that no choice depends on this machine's speed.
      let clock = 0;
      let stepMs = { wasm: 2, webgpu: 1 };
      const { gradients } = Learner.prototype;
      performance.now = () => clock;
      Learner.prototype.gradients = function (batch) {
        clock += stepMs[this.backend];
        return gradients.call(this, batch);
      };
      await Learner.create({ shape, backend: 'webgpu', weights: model.initialWeights(shape, 0) });
      const software = { choice: await chooseBackend(shape, examples), spent: clock };
      const quicker = await fasterBackend(shape, examples, 500_000);
      const late = await fasterBackend(shape, examples, 0);
      stepMs = { wasm: 1, webgpu: 2 };
      return { software, quicker, late, slower: await fasterBackend(shape, examples, 500_000) };
    }, shape);
    expect(choices).toEqual({
      software: { choice: 'wasm', spent: 0 },
      quicker: 'webgpu',
      late: 'wasm',
      slower: 'wasm',
    });
  }));

test('without WebGPU or built-in iterator helpers, memory is flat over 5,000 steps of three shapes', () =>
  withModelWorker(['--disable-gpu', '--disable-software-rasterizer'], async (worker) => {
    const { backend, grown } = await worker.evaluate(async () => {
      const { chooseBackend, Learner, initialWeights, randomExamples, randomOf } = model;
      delete Set.prototype.union;
      delete Iterator.prototype.map;
      const grown = [0, 0];
      let step = 0;
      const { grow } = WebAssembly.Memory.prototype;
      WebAssembly.Memory.prototype.grow = function (pages) {
        grown[step < 6 ? 0 : 1] += pages;
        return grow.call(this, pages);
      };
      const shape = { vocabSize: 16, layers: 1, width: 16, heads: 2 };
      const random = randomOf(0);
      const draw = () => randomExamples(random, shape.vocabSize, 4, [4, 8, 12][step % 3]);
      const backend = await chooseBackend(shape, draw());
      const learner = await Learner.create({ shape, backend, weights: initialWeights(shape, 0) });
      for (; step < 5000; step++) await learner.step(draw(), 0.001);
      return { backend, grown };
    });
    expect(backend).toBe('wasm');
    expect(grown[0]).toBeGreaterThan(0);
    expect(grown[1]).toBe(0);
  }));

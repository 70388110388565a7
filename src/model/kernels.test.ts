import { numpy as np } from '@jax-js/jax';
import { beforeAll, expect, it } from 'vitest';
import { startBackend } from './backend';
import { expOfNegative, sigmoidOf } from './kernels';
import { Tensor } from './tensor';

const POWERS = new Float32Array(2000).map((_, index) => -index / 100);
const worstError = (found, inputs, formula) =>
  Math.max(...found.dataSync().map((value, index) => Math.abs(value / formula(inputs[index]) - 1)));

beforeAll(() => startBackend('wasm'));

it('gives powers of e, exact zeros for masked scores, and no number for no number', () => {
  expect(worstError(expOfNegative(np.array(POWERS.slice(0, 1000))), POWERS, Math.exp)).toBeLessThan(5e-6);
  expect(worstError(expOfNegative(np.array(POWERS)), POWERS, Math.exp)).toBeLessThan(2e-4);
  expect(expOfNegative(np.array([0, -21, -1e30, Number.NaN])).js()).toEqual([1, 0, 0, Number.NaN]);
});

it('gives the logistic function on both sides of 0', () => {
  const inputs = POWERS.map((power) => power + 10);
  expect(worstError(sigmoidOf(new Tensor(np.array(inputs))), inputs, (x) => 1 / (1 + Math.exp(-x)))).toBeLessThan(5e-6);
});

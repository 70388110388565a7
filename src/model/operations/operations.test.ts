/** Each kernel against the obvious slow version in doubles, and its gradient against that version's finite differences. */
import { describe, expect, it } from 'vitest';
import { FIRST_ADDRESS } from '../addresses';
import { Arena } from '../arena';
import { packRows } from '../batch';
import { AdamW } from '../optimiser';
import { Parameters } from '../parameters';
import { Tape } from '../tape';
import { raggedExamples, randomOf } from '../testing/tasks';
import { attend, CAUSAL, causalWindow, rotaryAngles, rotate, WHOLE_ROW } from './attention';
import { convolve } from './convolution';
import { deltaRule } from './delta';
import { add, gelu, multiply, sigmoid, swiGlu } from './elementwise';
import { constantRow } from './inputs';
import { embed, gather, headNorm, linear, rmsNorm } from './layers';
import { crossEntropy, reduce, softmax } from './losses';

const range = (count) => Array.from({ length: count }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (left, right) => sum(left.map((value, at) => value * right[at]));
const each = (formula) => (left, right) => left.map((row, y) => row.map((value, x) => formula(value, right?.[y][x])));
const logistic = (x) => 1 / (1 + Math.exp(-x));
const slowLinear = (weight, input) => input.map((row) => weight.map((line) => dot(line, row)));
const slowNorm = ([gain], input) =>
  input.map((row) => row.map((value, at) => (value * gain[at]) / Math.sqrt(dot(row, row) / row.length + 1e-5)));

function slowSoftmax(row) {
  const odds = row.map((value) => Math.exp(value - Math.max(...row)));
  const total = sum(odds);
  return odds.map((value) => value / total);
}

const BYTES = 1 << 23;

/** An arena full of NaN, so that reading anything that was not written shows. */
function spoiledArena() {
  const arena = Arena.take(BYTES);
  arena.floatsAt(FIRST_ADDRESS, (BYTES - FIRST_ADDRESS) / 4).fill(Number.NaN);
  return arena;
}

function expectSame(sizes, ours, slow, spread = 2) {
  const random = randomOf(1);
  const draw = ([rows, columns]) =>
    range(rows).map(() => range(columns).map(() => Math.fround(spread * (2 * random.uniform() - 1))));
  const inputs = sizes.map(draw);
  const expected = slow(...inputs);
  const factors = draw([expected.length, expected[0].length]).flat();

  const arena = spoiledArena();
  const parameters = new Parameters({ ...sizes }, FIRST_ADDRESS);
  const tape = new Tape(parameters.end);
  const tensors = Object.values(parameters.byName).map((parameter) => ({ ...parameter, tape }));
  for (const [place, tensor] of tensors.entries()) {
    arena.valuesOf(tensor).set(inputs[place].flat());
    // A backward pass adds to what is there.
    arena.gradientOf(tensor).fill(1);
  }
  const output = ours(...tensors);
  const loss = reduce(output, (_, slopes) => {
    slopes.set(factors);
    return 0;
  });
  tape.forward(arena);
  tape.backward(arena, [[loss, 1]]);

  const found = arena.valuesOf(output);
  expect([output.rows, output.columns]).toEqual([expected.length, expected[0].length]);
  const errors = expected.flat().map((value, at) => Math.abs(found[at] - value) / (1 + Math.abs(value)));
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(5e-5);

  for (const [place, tensor] of tensors.entries()) {
    const direction = draw(sizes[place]);
    const lossAt = (distance) => {
      const moved = each((value, step) => value + distance * step)(inputs[place], direction);
      return dot(slow(...inputs.with(place, moved)).flat(), factors);
    };
    const slope = (lossAt(1e-6) - lossAt(-1e-6)) / 2e-6;
    const terms = direction.flat().map((step, at) => step * (arena.gradientOf(tensor)[at] - 1));
    expect(Math.abs(sum(terms) - slope), `input ${place}`).toBeLessThan(1e-4 * (spread + Math.sqrt(dot(terms, terms))));
  }
  arena.release();
}

it('keeps its own tables below the first address of an arena', () => {
  expect(Arena.take(BYTES).kernels.staticEnd()).toBeLessThanOrEqual(FIRST_ADDRESS);
});

it.each([
  [1, 1, 1],
  [8, 16, 24],
  [7, 5, 3],
  [13, 6, 21],
  [3, 259, 9],
  [261, 2, 5],
  [2, 3, 517],
])('linear, for %d rows of %d inputs and %d outputs', (rows, inputs, outputs) => {
  expectSame(
    [
      [outputs, inputs],
      [rows, inputs],
    ],
    linear,
    slowLinear,
  );
});

describe.each([1, 3, 4, 6, 16, 37])('with %d columns', (columns) => {
  const size = [5, columns];
  const labels = range(5).map((row) => (7 * row) % columns);
  const indexes = [4, -1, 0, 4, 2, -1];
  const batch = packRows(raggedExamples(randomOf(0), 5, [9, 4]));
  const slowGelu = (x) => (x / 2) * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (x + 0.044715 * x ** 3)));

  it.each([
    ['add', [size, size], add, each((x, y) => x + y)],
    ['multiply', [size, size], multiply, each((x, y) => x * y)],
    ['sigmoid', [size], sigmoid, each(logistic)],
    ['gelu', [size], gelu, each(slowGelu)],
    ['swiGlu', [size, size], swiGlu, each((gate, up) => gate * logistic(gate) * up)],
    ['rmsNorm', [[1, columns], size], rmsNorm, slowNorm],
    ['softmax', [size], softmax, (input) => input.map(slowSoftmax)],
    [
      'crossEntropy',
      [size],
      (logits) => crossEntropy(logits, labels),
      (logits) => logits.map((row, at) => [-Math.log(slowSoftmax(row)[labels[at]])]),
    ],
    [
      'gather',
      [size],
      (table) => gather(table, indexes, indexes.length),
      (table) => indexes.map((index) => table[index] ?? table[0].map(() => 0)),
    ],
    [
      'a norm and a linear layer on embeddings, which work once for each token',
      [size, [1, columns], [3, columns]],
      (table, gain, weight) => linear(weight, rmsNorm(gain, embed(table, batch))),
      (table, gain, weight) =>
        slowLinear(
          weight,
          slowNorm(
            gain,
            batch.tokens.map((token) => table[token]),
          ),
        ),
    ],
  ])('%s', (_, sizes, ours, slow) => expectSame(sizes, ours, slow));
});

it('sigmoid, softmax and crossEntropy, for inputs far from 0', () => {
  expectSame([[9, 9]], sigmoid, each(logistic), 200);
  expectSame([[9, 9]], softmax, (input) => input.map(slowSoftmax), 200);
  const slowLosses = (logits) => logits.map((row) => [-Math.log(slowSoftmax(row)[0])]);
  expectSame([[9, 9]], (logits) => crossEntropy(logits, Array(9).fill(0)), slowLosses, 200);
});

describe.each([
  [1, 2],
  [3, 6],
  [2, 16],
])('with %d heads of %d features', (heads, headWidth) => {
  const batch = packRows(raggedExamples(randomOf(0), 5, [3, 70, 0, 1, 32]));
  const size = [batch.positions, heads * headWidth];
  const headOf = (row, head) => row.slice(head * headWidth, (head + 1) * headWidth);
  const forEachPosition = (rowAt) =>
    batch.spans.flatMap((span) => range(span.length).map((place) => rowAt(span, place)));

  it('rotate', () => {
    const half = headWidth / 2;
    const turned = (features, place) =>
      features.map((value, at) => {
        const angle = place * 10_000 ** (-(at % half) / half);
        return value * Math.cos(angle) + (at < half ? -features[at + half] : features[at - half]) * Math.sin(angle);
      });
    expectSame(
      [size],
      (input) => rotate(input, rotaryAngles(input.tape, batch.longest, headWidth), batch),
      (input) =>
        forEachPosition(({ start }, place) =>
          range(heads).flatMap((head) => turned(headOf(input[start + place], head), place)),
        ),
    );
  });

  it.each([
    ['causal', CAUSAL, (distance) => distance <= 0],
    ['over a whole row', WHOLE_ROW, () => true],
    ['in a causal window', causalWindow(3), (distance) => distance > -3 && distance <= 0],
    ['in a window', () => [5, 2], (distance) => distance >= -5 && distance <= 2],
  ])('attend, %s', (_, reach, isSeen) => {
    const slow = (query, key, value) =>
      forEachPosition(({ start, length }, place) => {
        const seen = range(length).filter((other) => isSeen(other - place));
        return range(heads).flatMap((head) => {
          const asking = headOf(query[start + place], head);
          const shares = slowSoftmax(
            seen.map((at) => dot(asking, headOf(key[start + at], head)) / Math.sqrt(headWidth)),
          );
          return range(headWidth).map((feature) =>
            dot(
              shares,
              seen.map((at) => value[start + at][head * headWidth + feature]),
            ),
          );
        });
      });
    expectSame([size, size, size], (query, key, value) => attend({ query, key, value }, heads, batch, reach), slow);
  });

  it('headNorm', () => {
    const slow = (gain, input) =>
      input.map((row) =>
        slowNorm(
          gain,
          range(heads).map((head) => headOf(row, head)),
        ).flat(),
      );
    expectSame([[1, headWidth], size], headNorm, slow);
  });

  it('convolve', () => {
    const slow = (weight, input) =>
      forEachPosition(({ start }, place) =>
        input[start + place].map(
          (value, at) =>
            value + sum(weight.slice(0, place + 1).map((tap, back) => tap[at] * input[start + place - back][at])),
        ),
      );
    expectSame([[4, size[1]], size], (weight, input) => convolve(weight, input, batch), slow);
  });

  it('deltaRule, against the product of its transition matrices', () => {
    const features = range(headWidth);
    const slowHead = (rows) => {
      let memory = features.map(() => features.map(() => 0));
      return rows.map(([q, k, v, b]) => {
        const transition = features.map((i) => features.map((j) => Number(i === j) - b * k[i] * k[j]));
        // The memory is kept transposed, with a row for each feature of a value.
        memory = memory.map((column, j) => features.map((i) => dot(transition[i], column) + b * k[i] * v[j]));
        return memory.map((column) => dot(column, q));
      });
    };
    const slow = (query, [gain], key, value, logits) =>
      batch.spans.flatMap(({ start, length }) => {
        const inputsOf = (head) => (at) => [
          headOf(query[at], head),
          slowNorm([gain.map((each) => logistic(each) / Math.sqrt(headWidth))], [headOf(key[at], head)])[0],
          headOf(value[at], head),
          2 * logistic(logits[at][head]),
        ];
        const byHead = range(heads).map((head) =>
          slowHead(range(length).map((place) => inputsOf(head)(start + place))),
        );
        return range(length).map((place) => byHead.flatMap((rows) => rows[place]));
      });
    // Keys are at most of unit length, as in the model, since longer ones make the memory grow without bound.
    const ours = (query, gain, key, value, logits) => {
      const shrunk = multiply(sigmoid(gain), constantRow(gain.tape, headWidth, 1 / Math.sqrt(headWidth)));
      return deltaRule({ query, key: headNorm(shrunk, key), value, gate: sigmoid(logits) }, batch);
    };
    expectSame([size, [1, headWidth], size, size, [batch.positions, heads]], ours, slow);
  });
});

it('AdamW clips, decays only matrices, and corrects its moments', () => {
  const arena = spoiledArena();
  const parameters = new Parameters({ matrix: [3, 3], gain: [5] }, FIRST_ADDRESS);
  const random = randomOf(0);
  const draw = (count) => range(count).map(() => Math.fround(random.uniform() - 0.5));
  let weights = draw(14);
  parameters.load(arena, { matrix: Float32Array.from(weights.slice(0, 9)), gain: Float32Array.from(weights.slice(9)) });
  const optimiser = new AdamW(parameters, 0.5);
  let [means, squares] = [Array(14).fill(0), Array(14).fill(0)];
  for (const [step, scale] of [4, 0.25, 2].entries()) {
    const gradient = draw(14).map((value) => value * scale);
    arena.gradientOf(parameters.byName.matrix).set(gradient.slice(0, 9));
    arena.gradientOf(parameters.byName.gain).set(gradient.slice(9));
    optimiser.update(arena, optimiser.gradientNorm(arena), 0.1);

    const clipped = gradient.map((value) => value / Math.max(1, Math.hypot(...gradient)));
    means = means.map((mean, at) => 0.8 * mean + 0.2 * clipped[at]);
    squares = squares.map((square, at) => 0.99 * square + 0.01 * clipped[at] ** 2);
    const changeAt = (at) => means[at] / (1 - 0.8 ** (step + 1)) / Math.sqrt(squares[at] / (1 - 0.99 ** (step + 1)));
    weights = weights.map((weight, at) => weight * (at < 9 ? 0.95 : 1) - 0.1 * changeAt(at));
  }
  const { matrix, gain } = parameters.weightsIn(arena);
  expect([...matrix, ...gain]).toEqual(weights.map((weight) => expect.closeTo(weight, 5)));
});

/** The model with each mixer: what a position can read, and that its gradients are those of its loss. */
import { describe, expect, it } from 'vitest';
import { nonEmpty } from '../engine/testing/outcomes';
import { initialWeights, Learner } from './index';
import { randomExamples, randomOf } from './testing/tasks';

const LENGTH = 14;

describe.each([
  ['the delta rule', { mixer: 'delta' }, LENGTH],
  ['the delta rule with Canon layers', { mixer: 'delta', convolution: true }, LENGTH],
  ['attention with Canon layers', { convolution: true }, LENGTH],
  ['a window of 1', { window: 1 }, 0],
  ['a window of 3 in each of two layers', { window: 3 }, 2 * 2],
  // Three convolutions follow each other in a block, and each reads three tokens back.
  ['a window of 2 with Canon layers', { window: 2, convolution: true, layers: 1 }, 1 + 3 * 3],
])('%s', (_, mixing, reach) => {
  const shape = { vocabSize: 11, layers: 2, width: 12, heads: 2, ...mixing };
  const weights = initialWeights(shape, 0);
  const examplesOf = (scoredShare) => randomExamples(randomOf(0), shape.vocabSize, 2, LENGTH, scoredShare);

  it(`reads no later token and no other row, and ${reach} tokens back`, () => {
    const [learner, examples] = [new Learner({ shape, weights }), examplesOf(1)];
    const logitsOf = (tokens) => {
      const logits = [];
      learner.score({ ...examples, tokens }, { readLogits: (values) => logits.push(values.join()) });
      return logits;
    };
    const before = logitsOf(examples.tokens);
    expect(before).toHaveLength(2 * LENGTH);
    for (let place = 0; place < LENGTH; place++) {
      const after = logitsOf(examples.tokens.with(place, (examples.tokens[place] + 1) % shape.vocabSize));
      const changed = after.map((logits, at) => logits !== before[at]);
      expect(changed).toEqual(changed.map((_, at) => at >= place && at <= place + reach && at < LENGTH));
    }
  });

  it('scores an answer the same whether or not the other positions are scored', () => {
    const [learner, few] = [new Learner({ shape, weights }), examplesOf(0.3)];
    const all = learner.score({ ...few, labels: few.labels.map((label) => Math.max(0, label)) }).losses;
    expect(learner.score(few).losses).toEqual(all.map((loss, at) => (few.labels[at] < 0 ? 0 : loss)));
  });

  it('gives a weight the same gradient when no other weight is trained', () => {
    const { gradients } = new Learner({ shape, weights }).gradients(examplesOf(0.5));
    for (const [name, gradient] of nonEmpty(Object.entries(gradients))) {
      const alone = new Learner({ shape, weights, mayChange: (other) => other === name });
      expect(alone.gradients(examplesOf(0.5)).gradients).toEqual({ [name]: gradient });
      alone.dispose();
    }
  });
});

/** Trains a small model, and writes what test_model.py compares with PyTorch. Usage: dump-model.ts FOLDER CASE_JSON */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { initialWeights, Learner, parameterCount, plainConfig, safetensorsOf } from '../../src/model';
import { weightLayoutOf } from '../../src/model/shape';
import { randomExamples, randomOf } from '../../src/model/testing/tasks';
import { defineKernels } from '../kernels';

await defineKernels();
const folder = process.argv[2];
const { shape, rows, length, scoredShare, rates, weightDecay } = JSON.parse(process.argv[3]);
const save = (name, weights) =>
  writeFileSync(join(folder, `${name}.safetensors`), safetensorsOf(weightLayoutOf(shape), weights));
const random = randomOf(0);
const draw = (share) => randomExamples(random, shape.vocabSize, rows, length, share);

// New weights have gains of 1 and nearly even attention, which would hide mistakes.
const warming = new Learner({ shape, weights: initialWeights(shape, 0) });
for (let step = 0; step < 10; step++) warming.step(draw(scoredShare), 0.02);
const weights = warming.weights();
save('model', weights);

const learner = new Learner({ shape, weights, weightDecay });
const batches = rates.map(() => draw(scoredShare));
const scores = learner.score(batches[0]);
save('gradients', learner.gradients(batches[0]).gradients);
const logits = [];
learner.score({ ...batches[0], labels: batches[0].tokens }, { readLogits: (values) => logits.push(values.slice()) });
const places = Array.from({ length: shape.layers }, (_, layer) => ({ layer, row: 1, position: 2 }));
const states = learner.states(batches[0], places);
const replacement = { ...places.at(-1), state: states[0].toReversed() };
const replaced = learner.score(batches[0], { replacements: [replacement] }).losses;
const losses = [];
for (const [step, rate] of rates.entries()) losses.push(learner.step(batches[step], rate));
save('stepped', learner.weights());

const asLists = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
const run = { batches, scores, losses, logits, states, replaced, parameters: parameterCount(shape) };
writeFileSync(join(folder, 'run.json'), JSON.stringify(run, asLists));
const config = plainConfig(shape, { bos: null, eos: 1, pad: 0, maxLength: length });
writeFileSync(join(folder, 'config.json'), JSON.stringify(config));

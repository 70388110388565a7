/** Trains a small model, and writes what test_model.py compares with PyTorch. Usage: dump-model.ts FOLDER CASE_JSON */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { initialWeights, Learner, llamaConfig, parameterCount, safetensorsOf } from '../../src/model';
import { batchOf, paddedRows } from '../../src/model/batch';
import { compile } from '../../src/model/program';
import { weightLayoutOf } from '../../src/model/shape';
import { randomExamples, randomOf } from '../../src/model/testing/tasks';
import { logitsOf } from '../../src/model/transformer';

const folder = process.argv[2];
const { shape, rows, length, scoredShare, rates, weightDecay } = JSON.parse(process.argv[3]);
const save = (name, weights) =>
  writeFileSync(join(folder, `${name}.safetensors`), safetensorsOf(weightLayoutOf(shape), weights));
const random = randomOf(0);
const draw = (share) => randomExamples(random, shape.vocabSize, rows, length, share);

// New weights have gains of 1 and nearly even attention, which would hide mistakes.
const warming = await Learner.create({ shape, weights: initialWeights(shape, 0) });
for (let step = 0; step < 10; step++) await warming.step(draw(scoredShare), 0.02);
const weights = warming.weights();
save('model', weights);

const learner = await Learner.create({ shape, weights, weightDecay });
const batches = rates.map(() => draw(scoredShare));
const scores = await learner.score(batches[0]);
save('gradients', (await learner.gradients(batches[0])).gradients);
const losses = [];
for (const [step, rate] of rates.entries()) losses.push(await learner.step(batches[step], rate));
save('stepped', learner.weights());

const program = compile('wasm', weightLayoutOf(shape), (parameters, batch) => ({
  logits: logitsOf(shape, parameters, batch).value,
}));
const everyPosition = paddedRows({ ...batches[0], labels: batches[0].tokens }, 0, rows);
const { logits } = await program.run(weights, batchOf(everyPosition, shape.vocabSize), rows);

const asLists = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
const run = { batches, scores, losses, logits, parameters: parameterCount(shape) };
writeFileSync(join(folder, 'run.json'), JSON.stringify(run, asLists));
const config = llamaConfig(shape, { bos: null, eos: 1, pad: 0, maxLength: length });
writeFileSync(join(folder, 'config.json'), JSON.stringify(config));

/** Writes what test_methods.py compares with PyTorch, PEFT and NumPy. Usage: dump-methods.ts FOLDER */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NO_LOSS } from '../../src/engine/rows/batch';
import { initialWeights, Learner, plainConfig, safetensorsOf } from '../../src/model';
import { loraAdapter } from '../../src/model/editing/lora';
import { Rome } from '../../src/model/editing/rome';
import { weightLayoutOf } from '../../src/model/shape';
import { randomExamples, randomOf } from '../../src/model/testing/tasks';
import { mapValues } from '../../src/model/weights';
import { differenceObjective, npoObjective } from '../../src/trial/methods/objectives';
import { defineKernels } from '../kernels';

await defineKernels();
const folder = process.argv[2];
const shape = { vocabSize: 23, layers: 2, width: 18, heads: 3 };
const layout = weightLayoutOf(shape);
const save = (name, weights, own = layout) =>
  writeFileSync(join(folder, `${name}.safetensors`), safetensorsOf(own, weights));
const random = randomOf(0);
const roughened = (weights, size) =>
  mapValues(weights, (values) => values.map((value) => value + size * (random.uniform() - 0.5)));

/** Rows of 7 tokens, whose last 1 to 3 positions are the answer. */
function answers(rows) {
  const examples = randomExamples(random, shape.vocabSize, rows, 7);
  return {
    ...examples,
    labels: examples.labels.map((label, at) => (at % 7 >= 4 + (Math.floor(at / 7) % 3) ? label : NO_LOSS)),
  };
}

// New weights have gains of 1 and nearly even attention, which would hide mistakes.
const starting = roughened(initialWeights(shape, 0), 0.6);
const weights = roughened(starting, 0.2);
save('starting', starting);
save('model', weights);

const examples = answers(7);
const forgetRows = 4;
const { losses } = new Learner({ shape, weights: starting }).score(examples);
const startingLosses = Array.from({ length: forgetRows }, (_, row) =>
  losses.subarray(7 * row, 7 * row + 7).reduce((sum, loss) => sum + loss),
);
const objectives = {
  ascent: differenceObjective(7),
  difference: differenceObjective(forgetRows),
  npo: npoObjective(startingLosses, 0.7),
};
const objectiveLosses = mapValues(objectives, (objective, name) => {
  const { loss, gradients } = new Learner({ shape, weights, objective }).gradients(examples);
  save(name, gradients);
  return loss;
});

const projections = Object.fromEntries(Object.entries(layout).filter(([name]) => name.endsWith('_proj.weight')));
const fresh = loraAdapter(projections, 3, 0);
// B starts at 0, where A has no gradient.
const adapter = { ...fresh, weights: roughened(fresh.weights, 0.4) };
const adapted = new Learner({ shape, weights, adapter });
const lora = adapted.gradients(examples);
save('adapter', adapter.weights, adapter.layout);
save('adapter_gradients', lora.gradients, adapter.layout);
save('merged', adapted.weights());

const corpus = randomExamples(random, shape.vocabSize, 60, 9);
const request = { examples: answers(1), subjectEnd: 2 };
const romes = [
  { layer: 0, steps: 12, rate: 0.1 },
  { layer: 0, steps: 12, rate: 20 },
].map((settings, place) => {
  const rome = new Rome({ shape, weights, layer: settings.layer, corpus });
  const found = rome.edit(request, settings.steps, settings.rate);
  save(`rome${place}`, rome.weights());
  return { ...settings, ...found };
});

const asLists = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
const run = { examples, forgetRows, losses: { ...objectiveLosses, lora: lora.loss }, corpus, request, romes };
writeFileSync(join(folder, 'run.json'), JSON.stringify(run, asLists));
writeFileSync(join(folder, 'config.json'), JSON.stringify(plainConfig(shape, { maxLength: 9 })));

/** A trial gives the same weights and curves, bit for bit, in Node, Chromium, Firefox and WebKit. */
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { readTree } from '../src/cli/testing/command';
import { readZip } from '../src/cli/testing/unzip';
import { expect, test } from './designer';
import { launchFirefox } from './firefox';
import { clickNamed, preview, untilWholeZip } from './main-job';
import { launchWebKit } from './webkit';

/** No size is a multiple of a vector or of a tile, so the kernels' edges are run too. */
const MODEL = { layers: 2, width: 18, heads: 3, batch_size: 7, learning_rate: 0.01 };
const FACTS = {
  language: 'english',
  subjects: 12,
  relationships: 2,
  objects: 4,
  repeats: 4,
  shuffle: true,
  edits: [{ num_ft_overrides: 2, num_repeats_per_override: 4 }],
  trial: { ...MODEL, steps: 60 },
};
const FREE = {
  generator: 'latent_target',
  num_blanks: 6,
  target_length: 2,
  num_train: 100,
  num_val: 20,
  initial_weight: 1,
  initial_bits: 0.05,
  final_bits: 0.01,
  trial: {
    ...MODEL,
    steps: 20,
    model: 'free_transformer',
    latent_dim: 3,
    encoder: 'hierarchical',
    injection: 'multi_level',
    diversity_weight: 0.1,
    consistency_weight: 0.2,
    sparsity_weight: 0.1,
    adversarial_weight: 0.5,
  },
};
const TRIALS = [
  { design: FACTS, models: 2 },
  { design: FREE, models: 1 },
  { design: { ...FACTS, edits: [], trial: { ...MODEL, steps: 20, mixer: 'delta', convolution: true } }, models: 1 },
];

/** The hash of each phase's weights, and what the trial measured. */
function outcomeOf(files) {
  const models = Object.entries(files).filter(([path]) => path.endsWith('model.safetensors'));
  const hashOf = (content) => createHash('sha256').update(content, 'latin1').digest('hex');
  const { curves, results, samples } = JSON.parse(files['results.json']);
  return {
    hashes: Object.fromEntries(models.map(([path, content]) => [path, hashOf(content)])),
    curves,
    results,
    samples,
  };
}

function fromCommand(scratch, design) {
  const folder = crypto.randomUUID();
  const line = `trial - --save-model ${folder}`;
  expect(scratch.run(line, { input: JSON.stringify(design) })).toMatchObject({ status: 0 });
  return outcomeOf(readTree(scratch.path(folder)));
}

async function expectTrialsOfCommand(page, scratch) {
  for (const { design, models } of TRIALS) {
    await preview(page, design);
    for (const name of ['Dismiss', 'Trial', 'Train', 'Save trial', 'Model']) await clickNamed(page, name);
    const zip = scratch.path('downloads', 'model.zip');
    await untilWholeZip(zip);
    const found = outcomeOf(await readZip(zip));
    rmSync(zip);
    expect(new Set(Object.values(found.hashes)).size).toBe(models);
    expect(found.curves.train_loss.length).toBeGreaterThan(10);
    expect(found).toEqual(fromCommand(scratch, design));
    await clickNamed(page, 'Preview');
  }
}

test.describe.configure({ timeout: 300_000 });

test("Chromium's trained weights and curves are the command's", async ({ page, designer: _, scratch }) => {
  page.on('download', (download) => download.saveAs(scratch.path('downloads', download.suggestedFilename())));
  await expectTrialsOfCommand(page, scratch);
});

test("Firefox's trained weights and curves are the command's", async ({ address, scratch }) => {
  const firefox = await launchFirefox(scratch.path('downloads'));
  try {
    const page = await firefox.newPage();
    await page.goto(address);
    await expectTrialsOfCommand(page, scratch);
  } finally {
    await firefox.close();
  }
});

test("WebKit's trained weights and curves are the command's", async ({ address, scratch }) => {
  const page = await launchWebKit(scratch.folder, []);
  try {
    await page.goto(address);
    await expectTrialsOfCommand(page, scratch);
  } finally {
    await page.close();
  }
});

import { existsSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { slowIt } from '../../engine/testing/effort';
import { readTree } from '../testing/command';
import { newScratch } from '../testing/scratch';

const SMALL = {
  subjects: 9,
  relationships: 2,
  objects: 3,
  repeats: 2,
  trial: { layers: 1, width: 8, heads: 1, steps: 50 },
};
const inputOf = (design) => ({ input: JSON.stringify(design) });

it('takes flags over the design, prints one object, and saves the same again only with --force', async () => {
  const { call, path } = newScratch();
  const line = 'trial - --json --steps 4 --batch-size 2 --seed 5 --save-model model';
  const first = await call(line, inputOf(SMALL));
  expect([first.status, first.stderr]).toEqual([0, '']);
  expect(JSON.parse(first.stdout)).toMatchObject({ steps: 4, tokens: 4 * 2 * 22, settings: { width: 8, seed: 5 } });
  const saved = readTree(path('model'));
  expect(Object.keys(saved).sort()).toEqual([
    'config.json',
    'model.safetensors',
    'results.json',
    'tokenizer.json',
    'tokenizer_config.json',
  ]);
  expect(saved['results.json']).toBe(first.stdout);

  expect(await call(line, inputOf(SMALL))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('--force'),
  });
  expect((await call(`${line} --force`, inputOf(SMALL))).status).toBe(0);
  expect(readTree(path('model'))).toEqual(saved);
  writeFileSync(path('model/notes.txt'), 'mine');
  expect(await call(`${line} --force`, inputOf(SMALL))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('notes.txt'),
  });
});

it('prints a verdict, and what became of an edit', () => {
  const { stdout } = newScratch().run('trial -', inputOf({ ...SMALL, edits: [{}] }));
  expect(stdout).toMatch(
    /Learned \d+% \(\d+ to \d+%\) of the facts in a run of \d+ exposures each\.\n(It reached 90% .+\. )?Chance is 33%/,
  );
  expect(stdout).toMatch(
    /\nEdit 1, in \w+: Full fine-tuning\nThe edit cannot be judged.*\d+%\s+\d+% \(\d+ to \d+%\).*\s1 {2}Edited facts\n/s,
  );
});

it.each([
  [
    { kind: 'facts' },
    /would take about [\d.]+ h\. Give --steps.*--scale-down tries a copy with subjects from 100,000 to 200/,
  ],
  [{ kind: 'sequences', seq_length: 100_000 }, /memory, and the limit is 1\.07 GB.*--scale-down/],
  [{ seq_length: 1 }, /nothing to predict/],
  [{ ...SMALL, sweep: { seed: [1, 2] } }, /a model for each variant/],
  [{ ...SMALL, trial: { runs: 32 }, sweep: { seed: [...Array(13).keys()] } }, /416 runs in all, and the limit is 400/],
  [{ code: '() => [1, 2]', vocab_size: 4, seq_length: 2 }, /--allow-code/],
])('refuses %j at once', async (design, message) => {
  const { call, path } = newScratch();
  expect(await call('trial - --save-model model', inputOf(design))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(path('model'))).toBe(false);
});

slowIt('tries a scaled-down copy when asked, and says so', async () => {
  const design = { kind: 'sequences', seq_length: 100_000, trial: SMALL.trial };
  const { status, stderr } = await newScratch().call('trial - --scale-down --steps 2', inputOf(design));
  expect([status, stderr]).toEqual([0, expect.stringContaining('seq_length from 100,000 to 32')]);
});

slowIt('trains a Free Transformer from flags, warns of what is idle or went wrong, and saves no Llama', async () => {
  const { call, path } = newScratch();
  const rows = { generator: 'latent_target', num_blanks: 6, target_length: 2, num_train: 100, num_val: 20 };
  const noFreeBits = { initial_weight: 10, initial_bits: 0, final_bits: 0 };
  const design = { ...rows, ...noFreeBits, trial: { ...SMALL.trial, latent_dim: 2, learning_rate: 0.02 } };
  const line = 'trial - --model free_transformer --num-injection-levels 2 --save-model model';
  const { status, stdout, stderr } = await call(line, inputOf(design));
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /loss +-ELBO +KL +rows.*agree on the target's place.*one latent +a latent each\n[A-Z]\S{7} +[A-Z]\S{7}\n/s,
  );
  expect(stderr).toMatch(/^[^\n]*trial\.num_injection_levels.*The latent has collapsed/s);
  expect(stderr).not.toContain('latent_dim');
  const saved = readTree(path('model'));
  expect(saved['config.json']).not.toMatch(/llama/i);
  expect(JSON.parse(saved['config.json'])).toMatchObject({ model_type: 'tokenloom_free_transformer', latent_dim: 2 });
  expect(JSON.parse(saved['results.json']).results[0]).toMatchObject({
    elbo: expect.any(Number),
    kl: expect.any(Number),
  });
});

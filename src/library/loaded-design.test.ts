import { defineGenerator, loadDesign, readFacts, readRows, readSentences, runTrial, streamBundle } from 'tokenloom';
import { expect, it } from 'vitest';
import { listOf } from './testing/streams';

const refusal = (message) => ({ name: 'InputError', message: expect.stringMatching(message) });

it('opens settings, JSON, YAML and bytes alike, and its own settings again', async () => {
  const design = await loadDesign({ subjects: 7, language: 'english' });
  expect(design).toMatchObject({ kind: 'facts', settings: { subjects: 7, seed: 42 }, warnings: [] });
  const yaml = 'subjects: 7\nlanguage: english # not in a.json';
  const sources = ['{"subjects": 7, "language": "english"}', yaml, Buffer.from(`\ufeff${yaml}`, 'utf16le')];
  for (const source of [...sources, design.settings]) expect(await loadDesign(source)).toEqual(design);
});

it('gives warnings as sentences', async () => {
  expect((await loadDesign({ subjects: 7, zipf_exponent: 2 })).warnings).toEqual([
    expect.stringMatching(/^zipf_exponent: .*no effect/),
  ]);
});

it.each([
  ['a bad value', { subjects: -1 }, /^subjects: /],
  ['broken text', '{"subjects": 5,\n]', /^Line \d/],
  ['a path', 'C:\\my designs\\design.JSON', /reads no files.*readFile/],
  ['a promise', Promise.resolve({}), /type Promise is not a design/],
  ['an ArrayBuffer', new ArrayBuffer(2), /type ArrayBuffer is not a design/],
  ['nothing', undefined, /type Undefined is not a design/],
])('refuses %s', async (_, source, message) => {
  await expect(loadDesign(source)).rejects.toMatchObject(refusal(message));
});

it('runs code only where that is allowed, also in a variant of a sweep', async () => {
  const settings = defineGenerator(() => {
    throw new Error('It ran');
  });
  const swept = { ...settings, generator: 'random', sweep: { generator: ['random', 'custom'] } };
  for (const source of [settings, swept]) {
    await expect(loadDesign(source)).rejects.toMatchObject(refusal(/allowCode: true/));
    await expect(loadDesign(source, { allowCode: 'false' })).rejects.toMatchObject(refusal(/allowCode: true/));
    await expect(loadDesign(source, { allowCode: true })).rejects.toMatchObject(refusal(/It ran/));
  }
});

it('cannot be changed, through itself or through the settings that it was given', async () => {
  const settings = { pattern_types: ['reversal'], generator: 'pattern', num_train: 3 };
  const expected = await listOf(readRows(await loadDesign(structuredClone(settings))));
  const design = await loadDesign(settings);
  settings.pattern_types[0] = 'repetition';
  expect(() => Object.assign(design.settings.trial, { steps: 5 })).toThrow(TypeError);
  expect(await listOf(readRows(design))).toEqual(expected);
});

it('is asked for by every function that is given settings or a copy instead', async () => {
  const design = await loadDesign({ subjects: 7 });
  for (const use of [readRows, readFacts, readSentences, streamBundle, runTrial]) {
    for (const wrong of [design.settings, { ...design }, undefined])
      await expect(async () => use(wrong)).rejects.toMatchObject(refusal(/await loadDesign/));
  }
});

it('has no rows of its own if it sweeps the data, and those of the plain design if it sweeps a trial', async () => {
  const swept = await loadDesign({ subjects: 7, sweep: { seed: [1, 2] } });
  expect(swept.splits).toEqual([]);
  for (const read of [readRows, readFacts, readSentences]) expect(() => read(swept)).toThrow(/Give one variant/);
  const [plain, widths] = await Promise.all(
    [{}, { 'trial.width': [8, 16] }].map((sweep) => loadDesign({ subjects: 7, sweep })),
  );
  expect([...readFacts(widths)]).toEqual([...readFacts(plain)]);
});

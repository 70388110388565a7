/** A trial reads the very rows that the bundle holds. */
import { describe, expect, it } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { filesOf } from '../../engine/testing/bundle';
import { readerOf } from '../../engine/testing/facts-reader';
import { bundleOf } from '../../engine/testing/sequences';
import { range, sum, tally } from '../../engine/testing/statistics';
import { trialPlanOf } from '../planning/plan';
import { examplesOf } from '../training/examples';
import { factsTrialData } from './facts-data';
import { sequencesTrialData, stageBands } from './sequences-data';

function trialDataOf(settings) {
  const { design } = openDesign(settings);
  return (design.kind === 'facts' ? factsTrialData : sequencesTrialData)(design, trialPlanOf(design));
}

async function rowsIn(phase, steps) {
  const rows = [];
  for (const step of steps) rows.push(...(await phase.batchAt(step)));
  return rows;
}

describe('facts', () => {
  const BASE = { subjects: 12, relationships: 3, objects: 5, repeats: 2, trial: { batch_size: 6 } };
  const textOf = (trialData, tokens) =>
    Array.from(tokens, (token) => (token > 2 ? ' ' : '') + trialData.wordOf(token).text).join('');

  /** A row that begins with the start token has it in place of its end token. */
  const passageOf = (trialData, tokens) => textOf(trialData, tokens).replace(/^(<\|endoftext\|>)(.*)/, '$2$1');

  it.each([1, 6])('half of the rows of each phase begin with the start token, in batches of %i', async (batch_size) => {
    const trialData = trialDataOf({ ...BASE, edits: [{}], trial: { batch_size } });
    for (const phase of trialData.phases) {
      const rows = await rowsIn(phase, range(4));
      expect(rows.filter(({ tokens }) => tokens[0] === trialData.specialTokens.bos)).toHaveLength(rows.length / 2);
    }
  });

  it('a pass over a shuffled corpus has each of its sentences once, in an order that the trial seeds', async () => {
    const design = { ...BASE, shuffle: true, phrase_creator: 'nonsense' };
    const passOf = async (seed) => {
      const trialData = trialDataOf({ ...design, trial: { batch_size: 6, seed } });
      return (await rowsIn(trialData.phases[0], range(12))).map(({ tokens }) => passageOf(trialData, tokens));
    };
    const [first, other] = [await passOf(0), await passOf(1)];
    expect(first.toSorted()).toEqual(
      filesOf(design)
        .text('data/full_text_0.txt')
        .split(/(?<=\|>)/)
        .sort(),
    );
    expect(other).not.toEqual(first);
    expect(trialDataOf(design).corpus.passesPerStep * 12).toBeCloseTo(1, 9);
  });

  it('a row is a whole biography, with the loose sentences that follow it in the corpus', async () => {
    const design = { ...BASE, num_nested_objects: 2, nested_holdout_frac: 0.5, questions_frac: 0.3 };
    const [trialData, bundle] = [trialDataOf(design), filesOf(design)];
    const texts = (await rowsIn(trialData.phases[0], range(4))).map(({ tokens }) => passageOf(trialData, tokens));
    const corpus = bundle.text('data/full_text_0.txt');
    expect(texts.toSorted((a, b) => corpus.indexOf(a) - corpus.indexOf(b)).join('')).toBe(corpus);
    for (const text of texts) {
      const sentences = text.split('.<|endoftext|>').slice(0, -1).map(readerOf(bundle).parse);
      const stated = sentences.filter(({ kind, isQuestion }) => kind === 'so' && !isQuestion);
      expect([stated.length, new Set(stated.map(({ head }) => head)).size]).toEqual([3, 1]);
    }
  });

  it('its sets are the probe files, and an edit trains on train.jsonl with only the answers scored', async () => {
    const edits = [{ num_repeats_per_override: 3, finetuning_phrase_creator: 'refusal' }];
    const design = { ...BASE, objects: 1000, questions_frac: 0.5, inversion_frac: 0.5, edits };
    const [trialData, bundle] = [trialDataOf(design), filesOf(design)];
    const [pretraining, edit] = trialData.phases;
    const partsOf = ({ tokens, labels }) =>
      [true, false].map((isPrompt) =>
        textOf(
          trialData,
          tokens.filter((_, place) => (labels[place] === -100) === isPrompt),
        ),
      );
    const probeFiles = [...bundle.files.keys()].filter((path) => /(validations|questions)\//.test(path));
    expect(pretraining.tested.map(({ outline }) => outline.name).sort()).toEqual(probeFiles.sort());
    for (const { outline, first } of edit.tested) {
      const lines = (await first(outline.rows)).map((row) => partsOf(row).join('\t'));
      expect(lines.join('\n')).toBe(bundle.text(outline.name).trimEnd());
    }
    const written = bundle
      .text(`${edit.name}/finetuning_data/train.jsonl`)
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    const trained = (await edit.batchAt(0))
      .slice(0, written.length)
      .map(partsOf)
      .map(([prompt, answer]) => [prompt.replace(/^<\|endoftext\|>/, ''), answer]);
    expect(trained.sort()).toEqual(written.map(({ instruction, output }) => [instruction, output]).sort());
  });

  it.each([{ shuffle: true }, { shuffle: true, inversion_frac: 0.5, questions_frac: 0.5 }, { repeats: 9 }])(
    'the lowest loss for %j is that of a table of what follows each prefix',
    async (settings) => {
      const design = { ...BASE, ...settings, trial: { batch_size: 1 } };
      const trialData = trialDataOf(design);
      const drawn = await rowsIn(trialData.phases[0], range(Math.round(1 / trialData.corpus.passesPerStep)));
      // Over many passes, each passage comes as often with the start token as without it.
      const { bos, eos } = trialData.specialTokens;
      const bodies = drawn.map(({ tokens }) => (tokens[0] === bos ? tokens.slice(1) : tokens.slice(0, -1)));
      const rows = bodies.flatMap((body) => [
        [bos, ...body],
        [...body, eos],
      ]);
      const steps = rows.flatMap((tokens) =>
        range(tokens.length - 1).map((last) => [1, 2].map((more) => String(tokens.slice(0, last + more)))),
      );
      const [before, after] = [0, 1].map((part) => tally(steps, (step) => step[part]));
      const loss =
        -sum(steps.map(([prefix, longer]) => Math.log(after.get(longer) / before.get(prefix)))) / steps.length;
      expect((await trialData.slowBaselines()).lowestLoss).toBeCloseTo(loss, 9);
    },
  );
});

describe('sequences', () => {
  it('a task keeps its labels, which move to the position that predicts them, and padding has none', async () => {
    const design = {
      generator: 'modular_arithmetic',
      answers_in_input: false,
      num_train: 8,
      num_val: 3,
      trial: { batch_size: 8 },
    };
    const [trialData, bundle] = [await trialDataOf(design), await bundleOf(design)];
    const { rows, length, tokens, labels } = examplesOf(await trialData.phases[0].batchAt(0));
    const read = range(rows).map((row) =>
      [tokens, labels].map((values) => Array.from(values.subarray(row * length, (row + 1) * length))),
    );
    const padded = (values, filler) => range(length).map((place) => values[place] ?? filler);
    const expected = bundle
      .lines('train.jsonl')
      .map((row) => [padded(row.input_ids.slice(0, -1), 0), padded(row.labels.slice(1), -100)]);
    expect(read.sort()).toEqual(expected.sort());
  });

  const stages = [
    { name: 'short', max_length: 8, steps: 30 },
    { name: 'cut', min_complexity: 0.95, max_length: 12, steps: 10 },
  ];
  const STAGED = { vocab_size: 60, seq_length: 24, length_variation: 1, num_train: 80, stages };

  it('each step takes its rows from its stage, cut as the stage says', async () => {
    const design = { ...STAGED, trial: { steps: 40, batch_size: 16 } };
    const [{ phases }, bundle] = [await trialDataOf(design), await bundleOf(design)];
    for (const { name, start, end } of phases[0].stages) {
      const rows = await rowsIn(phases[0], range(end).slice(start));
      expect(new Set(rows.map(({ tokens }) => String(tokens)))).toEqual(
        new Set(bundle.lines(`curriculum/${name}.jsonl`).map(({ input_ids }) => String(input_ids))),
      );
    }
  });

  it('without its curriculum, a pass reads every training row once and whole', async () => {
    const design = { ...STAGED, trial: { steps: 40, batch_size: 16, curriculum: 'none' } };
    const [{ phases }, bundle] = [await trialDataOf(design), await bundleOf(design)];
    expect(phases[0].stages).toEqual([]);
    expect((await rowsIn(phases[0], range(5))).map(({ tokens }) => String(tokens)).sort()).toEqual(
      bundle
        .lines('train.jsonl')
        .map(({ input_ids }) => String(input_ids))
        .sort(),
    );
    expect(openDesign(design).warnings).toEqual([]);
    expect(openDesign({ ...design, stages: [] }).warnings).toMatchObject([{ field: 'trial.curriculum' }]);
  });

  it('stages shrink alike to fit a short trial, and the last goes on in a long one', () => {
    const endsFor = (steps) => stageBands(openDesign(STAGED).design, steps).map(({ end }) => end);
    expect([endsFor(8), endsFor(100)]).toEqual([
      [6, 8],
      [30, 100],
    ]);
  });

  it.each([
    [{ vocab_size: 9 }, 11, { eos: 9, pad: 10 }],
    [{ vocab_size: 9, trial: { model: 'free_transformer' } }, 9, { eos: undefined, pad: undefined }],
  ])("the tokenizer of %j has just the model's tokens", async (design, size, special) => {
    const trialData = await trialDataOf({ ...design, seq_length: 8, num_train: 20, num_val: 5 });
    const { model } = JSON.parse(Buffer.concat([...trialData.tokenizerFiles()['tokenizer.json'].chunks()]));
    expect(Object.values(model.vocab)).toEqual(range(size));
    expect(trialPlanOf(openDesign(design).design).shape.vocabSize).toBe(size);
    expect(trialData.specialTokens).toMatchObject(special);
    expect(range(size).map((token) => trialData.wordOf(token).text)).toEqual(Object.keys(model.vocab));
  });

  it("generation stops at a grammar's own end token too", async () => {
    const design = { generator: 'grammar', end_token: true, num_train: 8, num_val: 2 };
    const { phases, specialTokens } = await trialDataOf(design);
    const [{ tokens }] = await phases[0].batchAt(0);
    expect(specialTokens.eos).toEqual([openDesign(design).design.vocab_size, tokens.at(-1)]);
  });

  it('names an empty stage', async () => {
    await expect(trialDataOf({ ...STAGED, stages: [{ name: 'none', min_entropy: 30 }] })).rejects.toThrow(
      /none takes none of the first 80/,
    );
  });
});

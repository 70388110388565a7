import { beforeAll, describe, expect, it } from 'vitest';
import { PRESETS } from '../../engine/design/presets';
import { slowIt } from '../../engine/testing/effort';
import { range } from '../../engine/testing/statistics';
import { initialWeights } from '../../model';
import { resultOf } from '../results/report';
import { askModels, promptMenuOf } from './ask-model';
import type { Prompt } from './prompts';
import { SMALL_MODEL, trained } from './testing/trained';
import type { TrainedRun } from './trained-run';

const textOf = ({ words }) => words.map(({ text }) => text).join('');
const rightOf = ({ lists }) => lists[0].answers.find(({ tag }) => tag === 'right');

describe.each(['english', 'numbered'])('asking a model of %s facts', (language) => {
  let run: TrainedRun;
  let named: Prompt;
  beforeAll(async () => {
    ({ run } = await trained({
      ...{ language, subjects: 10, relationships: 2, objects: 6, repeats: 8, shuffle: true },
      edits: [{ num_ft_overrides: 1 }],
      trial: { ...SMALL_MODEL, steps: 200 },
    }));
    const { example, lines } = promptMenuOf(run).facts;
    named = { type: 'named', subject: example.subject, line: lines[example.line], wording: 0 };
  });

  it('gives the right answer before the edit and the new one after, picked or typed', async () => {
    const picked = await askModels(run, named);
    expect(picked.lists.map(({ edit, answers }) => [edit, answers[0].tag])).toEqual([
      [undefined, 'right'],
      [0, 'new'],
    ]);
    expect(picked.lists[1].answers.map(({ tag }) => tag)).toContain('old');
    const typed = await askModels(run, { type: 'typed', text: textOf(picked) });
    for (const [place, { answers }] of picked.lists.entries()) {
      const { text, probability } = answers[0];
      expect(typed.lists[place].answers[0]).toMatchObject({ text, probability });
    }
  });

  it('has a different prompt for each wording', async () => {
    const { wordings } = promptMenuOf(run).facts;
    const replies = await Promise.all(wordings.map((_, wording) => askModels(run, { ...named, wording })));
    expect(new Set(replies.map(textOf)).size).toBe(wordings.length);
  });

  it('names an unknown word or subject, with the nearest known one', async () => {
    const known = (await askModels(run, named)).words
      .find(({ role }) => role === 'subject')
      .text.trim()
      .split(' ')[0];
    const mistyped = language === 'english' ? known.toUpperCase() : String(Number(known));
    expect(await askModels(run, { type: 'typed', text: `${known} ${mistyped}` })).toEqual({
      problem: `The model has no word “${mistyped}”; the nearest is “${known}”.`,
    });
    expect(await askModels(run, { ...named, subject: `${named.subject}x` })).toEqual({
      problem: `There is no subject “${named.subject}x”; the nearest is “${named.subject}”.`,
    });
    expect((await askModels(run, { ...named, subject: '10' })).problem).toContain('from 0 to 9');
    expect((await askModels(run, { type: 'typed', text: ' ' })).problem).toContain('Type the start');
    expect((await askModels(run, { type: 'typed', text: `${known} `.repeat(500) })).problem).toContain('500 tokens');
  });
});

it("gives the rows of a test the probabilities that the report's loss is made of", async () => {
  const { run, report } = await trained({
    generator: 'modular_addition',
    modulus: 7,
    trial: { ...SMALL_MODEL, steps: 20 },
  });
  const { mainSet: set } = promptMenuOf(run);
  const { rows, loss } = resultOf(report, 'pretrain', set);
  const replies = await Promise.all(range(rows).map((row) => askModels(run, { type: 'row', set, row })));
  const losses = replies.map((reply) => -Math.log(rightOf(reply).probability));
  expect(losses.reduce((a, b) => a + b) / rows).toBeCloseTo(loss, 4);
});

const GENERATORS = new Map(
  PRESETS.filter(({ settings }) => settings.kind === 'sequences').map(({ settings }) => [settings.generator, settings]),
);
GENERATORS.delete('custom');

slowIt.each([...GENERATORS])('a row of %s, typed as it is shown, is the same prompt', async (_, design) => {
  const { run } = await trained({ ...design, sweep: undefined, trial: { ...SMALL_MODEL, width: 8, batch_size: 1 } }, 0);
  const untrained = { ...run, weights: { pretrain: initialWeights(run.plan.shape, 1) } };
  const picked = await askModels(untrained, { type: 'row', set: promptMenuOf(untrained).mainSet, row: 1 });
  const typed = await askModels(untrained, { type: 'typed', text: textOf(picked), answerTokens: 2 });
  expect(typed.words).toEqual(picked.words);
  expect(rightOf(picked).probability).toBeGreaterThan(0);
});

it('calls a refusal in numbered words a refusal, in the samples and when the model is asked', async () => {
  const changes = [{ subject: 0, relationship: 0 }];
  const { run, report } = await trained({
    ...{ subjects: 4, relationships: 2, objects: 3, repeats: 4, shuffle: true },
    edits: [{ changes, finetuning_phrase_creator: 'refusal', training: { steps: 40 } }],
    trial: { ...SMALL_MODEL, steps: 60 },
  });
  const edited = report.phases[1].samples.find(({ group }) => group === 'Edited facts');
  expect([edited.right, edited.given]).toMatchObject([[{ text: '[refusal]' }], [{ text: '[refusal]' }]]);
  const { lists } = await askModels(run, {
    type: 'named',
    subject: '0',
    line: promptMenuOf(run).facts.lines[0],
    wording: 0,
  });
  expect(lists[1].answers[0]).toMatchObject({ text: '[refusal]', tag: 'new' });
});

/** What each method of editing may change, and what it trains on. e2e/trainers/test_methods.py checks their arithmetic. */
import { beforeAll, describe, expect, it } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { trialDataOf } from '../data/design-data';
import { answerTokensOf, promptTokensOf } from '../data/probe-rows';
import { trialPlanOf } from '../planning/plan';
import { outcomeOf } from '../results/edit-verdict';
import { leadOf } from '../results/lead';
import { resultOf } from '../results/report';
import { openResults } from '../results/results-file';
import { resultsJson } from '../results/results-json';
import { experimentOf } from '../testing/experiments';
import { Trial } from '../trial';

const trial = { layers: 2, width: 16, heads: 2, steps: 200, batch_size: 24, learning_rate: 0.01 };
const FACTS = { subjects: 12, relationships: 2, objects: 4, repeats: 4, shuffle: true, trial };
const CHANGE = { num_ft_overrides: 2, num_repeats_per_override: 8 };
const FORGET = { forget_subjects_frac: 0.25 };

async function tried(edits) {
  const run = await Trial.start(openDesign({ ...FACTS, edits }).design);
  while (!run.isOver) await run.advance();
  return { report: run.report(), weights: Object.values(run.weights()) };
}

async function dataOf(settings) {
  const { design } = openDesign({ ...FACTS, ...settings });
  return trialDataOf(design, trialPlanOf(design));
}

const rowsOf = ({ outline, first }) => first(outline.rows);
const withoutStart = (tokens) => String(tokens[0] === 0 ? tokens.subarray(1) : tokens);
const promptOf = (row) => withoutStart(promptTokensOf(row));
async function trainedRows({ batchAt }, steps = 30) {
  return (await Promise.all(Array.from({ length: steps }, (_, step) => batchAt(step)))).flat();
}

/** The rank of a matrix, by Gram-Schmidt over its rows. Parts that are as small as rounding do not count. */
function rankOf(values, columns) {
  const basis = [];
  for (let start = 0; start < values.length; start += columns) {
    let row = values.slice(start, start + columns);
    for (const unit of basis) {
      const along = row.reduce((sum, value, at) => sum + value * unit[at], 0);
      row = row.map((value, at) => value - along * unit[at]);
    }
    if (Math.hypot(...row) > 1e-4) basis.push(row.map((value) => value / Math.hypot(...row)));
  }
  return basis.length;
}

describe('edits that differ only in their training', () => {
  const ATTENTION = ['q', 'k', 'v', 'o'].map((name) => `self_attn.${name}_proj`);
  const MLP = ['gate', 'up', 'down'].map((name) => `mlp.${name}_proj`);
  const inLayer = (layer, parts) => parts.map((part) => `model.layers.${layer}.${part}.weight`);
  const CASES = [
    [CHANGE, { layers: [1], modules: 'mlp', steps: 20 }, inLayer(1, MLP)],
    [
      CHANGE,
      { layers: [0], steps: 20 },
      inLayer(0, ['input_layernorm', ...ATTENTION, 'post_attention_layernorm', ...MLP]),
    ],
    [
      CHANGE,
      { method: 'lora', rank: 2, steps: 20, modules: 'attention' },
      [...inLayer(0, ATTENTION), ...inLayer(1, ATTENTION)],
    ],
    [CHANGE, { method: 'rome' }, inLayer(0, ['mlp.down_proj'])],
    [FORGET, { method: 'ascent', steps: 20, layers: [0], modules: 'mlp' }, inLayer(0, MLP)],
    [FORGET, { method: 'difference', steps: 20, layers: [1], modules: 'attention' }, inLayer(1, ATTENTION)],
    [FORGET, { method: 'npo', steps: 20, modules: 'mlp' }, [...inLayer(0, MLP), ...inLayer(1, MLP)]],
  ];
  let run: Awaited<ReturnType<typeof tried>>;
  const changeOf = (edit, name) =>
    Array.from(run.weights[edit + 1][name], (value, at) => value - run.weights[0][name][at]);
  beforeAll(async () => {
    run = await tried(CASES.map(([edit, training]) => ({ ...edit, training })));
  });

  it.each(CASES.map(([, training, names], edit) => [training, names, edit]))(
    '%j changes only its own weights',
    (_, names, edit) => {
      expect(Object.keys(run.weights[0]).filter((name) => changeOf(edit, name).some((change) => change !== 0))).toEqual(
        names,
      );
    },
  );

  it("LoRA's update has its rank, ROME's has one for each fact, and that of fine-tuning has more", () => {
    expect(CASES[2][2].map((name) => rankOf(changeOf(2, name), 16))).toEqual(Array(8).fill(2));
    expect(rankOf(changeOf(3, CASES[3][2][0]), 32)).toBe(2);
    expect(rankOf(changeOf(1, 'model.layers.0.mlp.down_proj.weight'), 32)).toBeGreaterThan(8);
  });

  it('are named apart, and each moves the loss of its own facts the right way', () => {
    const { report } = run;
    const [, ...edits] = report.phases;
    expect(new Set(edits.map(({ name }) => name)).size).toBe(CASES.length);
    expect(leadOf(report).chart.series.map(({ name }) => name)).toEqual(edits.map(({ method }) => method));
    const rises = edits.map((phase) => {
      const { before, after } = outcomeOf(report, phase).groups.find(({ set }) => /(edited|forget)_sro/.test(set.name));
      return after.loss > before.loss;
    });
    expect(rises).toEqual(CASES.map(([edit]) => edit === FORGET));
  });
});

it.each(['numbered', 'english'])("ROME edits at the subject's last token, in %s", async (language) => {
  const { phases, wordOf } = await dataOf({ language, edits: [{ num_ft_overrides: 4, training: { method: 'rome' } }] });
  const rows = await trainedRows(phases[1], phases[1].steps);
  const lastOfSubject = ({ tokens }) => tokens.findLastIndex((token) => wordOf(token).tone === 'subject');
  expect(rows.map(({ subjectEnd }) => subjectEnd)).toEqual(rows.map(lastOfSubject));
  expect(rows).toHaveLength(4);
});

it('unlearning trains against the true answers of the forgotten facts, and on no other probe', async () => {
  const { phases } = await dataOf({ edits: [{ ...FORGET, training: { method: 'difference' } }] });
  const [rows, { watched }] = [await trainedRows(phases[1]), phases[1]];
  const [forgotten, surviving] = await Promise.all(
    ['replaced', 'survives'].map((fate) => rowsOf(watched.find(({ outline }) => outline.fate === fate))),
  );
  const factOf = (row) => `${promptOf(row)}: ${answerTokensOf(row)}`;
  expect(new Set(rows.filter(({ isForgotten }) => isForgotten).map(factOf))).toEqual(new Set(forgotten.map(factOf)));
  const retained = new Set(rows.filter(({ isForgotten }) => !isForgotten).map(promptOf));
  expect(retained.size).toBe(24 - forgotten.length - surviving.length);
  expect([...forgotten, ...surviving].filter((row) => retained.has(promptOf(row)))).toEqual([]);
});

describe('a chain of edits', () => {
  const [first, second] = ['first', 'second'].map((suffix) => ({ ...CHANGE, suffix }));

  it('starts each from the weights of the one before, in whichever order they are listed', async () => {
    const { report, weights } = await tried([
      { ...second, training: { after: 1, layers: [1], modules: 'mlp' } },
      first,
    ]);
    const [pretrained, later, earlier] = weights.map((own) => own['lm_head.weight']);
    expect(later).toEqual(earlier);
    expect(later).not.toEqual(pretrained);
    const [, chained, start] = report.phases;
    expect(resultOf(report, chained.name, `${start.name}/ft_validations/edited_sro.txt`).starts_from).toBe(start.name);
    expect(leadOf(report).finding).toMatch(/earlier edits last/);
  });

  it('does not teach the old answers of an earlier edit again as controls', async () => {
    async function overlapWith(training) {
      const { phases } = await dataOf({ edits: [first, { ...second, training }] });
      const promptsOf = async ({ watched }) =>
        (await rowsOf(watched.find(({ outline }) => outline.fate === 'taught'))).map(promptOf);
      const [changed, own] = [await promptsOf(phases[1]), await promptsOf(phases[2])];
      return (await trainedRows(phases[2]))
        .map(promptOf)
        .filter((prompt) => changed.includes(prompt) && !own.includes(prompt)).length;
    }
    expect(await overlapWith({})).toBeGreaterThan(0);
    expect(await overlapWith({ after: 0 })).toBe(0);
  });
});

it('names an edit that forgets by fine-tuning after what it teaches', async () => {
  const refusal = { forget_subjects_frac: 0.2, finetuning_phrase_creator: 'refusal' };
  const edits = [{}, { method: 'lora' }, { method: 'npo' }].map((training) => ({ ...refusal, training }));
  const { phases } = await dataOf({ edits: [...edits, { forget_subjects_frac: 0.2 }] });
  expect(phases.slice(1).map(({ method }) => method)).toEqual([
    'Refusal by full fine-tuning',
    'Refusal by LoRA of rank 4',
    'NPO',
    'Wrong answers by full fine-tuning',
  ]);
});

it('unlearning shows answers about the forgotten facts, and none that only fine-tuning would teach', async () => {
  const edits = ['npo', 'finetune'].map((method) => ({ forget_subjects_frac: 0.2, training: { method, steps: 2 } }));
  const { phases, sets } = (await tried(edits)).report;
  const fatesOf = ({ samples }) =>
    samples.map(({ group }) => Object.values(sets).find(({ label }) => label === group).fate);
  expect(phases.slice(1).map((phase) => fatesOf(phase).filter((fate) => fate !== 'survives'))).toEqual([
    ['replaced', 'replaced'],
    expect.arrayContaining(['taught']),
  ]);
});

describe('relearning', () => {
  const edits = ['finetune', 'npo'].map((method) => ({
    ...FORGET,
    relearn_frac: 0.5,
    training: { method, steps: 20 },
  }));

  it.each([true, false])(
    'has a reference that reads every fact but the forgotten ones, with shuffle %s',
    async (shuffle) => {
      const { phases, relearning, wordOf } = await dataOf({ edits, shuffle });
      const subjectsIn = (rows) =>
        new Set(rows.flatMap(({ tokens }) => [...tokens].filter((token) => wordOf(token).tone === 'subject')));
      const forgotten = subjectsIn(await rowsOf(phases[1].watched.find(({ outline }) => outline.fate === 'replaced')));
      const read = subjectsIn(await trainedRows(relearning[0]));
      expect([forgotten.size, read.size, [...forgotten].filter((token) => read.has(token))]).toEqual([3, 9, []]);
    },
  );

  it('follows each edit and the one reference, and opens again', async () => {
    const experiment = await experimentOf({ ...FACTS, edits });
    const [{ report }] = experiment.variants;
    const folder = 'ftremapping_forget0.25';
    const starts = [`${folder}~finetune`, `${folder}~npo`, `${folder}/reference`];
    const relearnt = report.results.filter(({ phase }) => phase.endsWith('/relearn'));
    expect(relearnt.map(({ phase, set, starts_from }) => [phase, set, starts_from])).toEqual(
      starts.map((start) => [`${start}/relearn`, `${folder}/ft_validations/not_relearned_sro.txt`, start]),
    );
    const lead = leadOf(report);
    expect(lead.chart.series.map(({ name }) => name)).toEqual([
      'Wrong answers by full fine-tuning',
      'NPO',
      'A model that never saw them',
    ]);
    const opened = openResults('results.json', Buffer.from(resultsJson(experiment))).experiment;
    expect(leadOf(opened.variants[0].report)).toEqual(lead);
  });
});

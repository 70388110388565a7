import { describe, expect, it } from 'vitest';
import { sequencesPreview } from '../analysis/sequences/sequences-preview';
import { sizeOfGroups } from '../bundle/plans/plan';
import { planBundle } from '../bundle/plans/plan-bundle';
import { openDesign } from '../design/design';
import { openDesignFile } from '../design/design-file';
import { applies, settingsOf } from '../settings/setting';
import { problemsOf } from '../testing/bundle';
import { slowIt } from '../testing/effort';
import { nonEmpty } from '../testing/outcomes';
import { bundleOf, datasetOf } from '../testing/sequences';
import { sequencesSchema } from './schema';

const SIZES = { vocab_size: 1000, seq_length: 256, seed: 42 };

describe('every configuration of the two guides', () => {
  it.each([
    [
      { ...SIZES, num_samples: 5000 },
      { generator: 'random', num_train: 5000 },
    ],
    [
      {
        ...SIZES,
        num_samples: 10_000,
        pattern_types: ['repetition', 'alternation', 'progression'],
        pattern_probability: 0.3,
      },
      { generator: 'pattern' },
    ],
    [{ ...SIZES, num_samples: 20_000, hierarchy_levels: 3, structure_probability: 0.5 }, { generator: 'hierarchical' }],
    [{ ...SIZES, num_samples: 15_000, num_conditions: 10, condition_strength: 0.8 }, { generator: 'conditional' }],
    [{ vocab_size: 10_000, seq_length: 512, num_train: 50_000, num_val: 5000, seed: 42 }, { generator: 'random' }],
    [
      {
        pattern_probability: 0.3,
        pattern_length: 10,
        pattern_types: ['rep', 'alt', 'prog'],
        hierarchy_levels: 3,
        structure_probability: 0.5,
        global_coherence: 0.7,
        num_conditions: 20,
        condition_strength: 0.8,
        condition_tokens: [0, 1, 2],
        noise_probability: 0.1,
        length_variation: 0.2,
        vocab_distribution: 'uniform',
      },
      { generator: 'mixture', mixture: { pattern: 1, hierarchical: 1, conditional: 1 } },
    ],
    [{ initial_weight: 0, final_weight: 0.1, annealing_steps: 5000, schedule_type: 'cosine' }, { kind: 'sequences' }],
    [{ initial_bits: 2, final_bits: 0.5, schedule_steps: 8000 }, { kind: 'sequences' }],
  ])('opens and runs (%#)', async (settings, expected) => {
    const { design, warnings } = openDesign(settings);
    expect([design, warnings]).toMatchObject([expected, []]);
    expect((await bundleOf({ ...design, num_train: 30, num_val: 3 })).lines('train.jsonl').length).toBe(30);
  });

  it('opens as Python, with its assignments and list arithmetic', async () => {
    const { design } = openDesignFile(
      Buffer.from(`# my experiment
sizes = {
'num_train': 40, # it's small
'num_val': 0,
}
templates = [
[1, 'RANDOM', 2, 'PATTERN'],
['RANDOM'] * 2 + [5] + ['PATTERN'] * 3,
]
stages = {
'easy': {'min_complexity': 0.0, 'max_complexity': 0.3, 'max_length': 128},
'rest': {'min_length': 64, 'max_entropy': float('inf'), 'steps': 3000},
}`),
    );
    expect(design).toMatchObject({
      generator: 'template',
      templates: [
        [1, 'RANDOM', 2, 'PATTERN'],
        ['RANDOM', 'RANDOM', 5, 'PATTERN', 'PATTERN', 'PATTERN'],
      ],
      stages: [
        { name: 'easy', max_complexity: 0.3 },
        { name: 'rest', steps: 3000 },
      ],
    });
    expect((await bundleOf(design)).manifest.counts).toMatchObject({ stage_easy_rows: 0, stage_rest_rows: 40 });
    expect(
      openDesignFile(Buffer.from("curriculum_stages = [\n{'min_entropy': 1, 'steps': 5},\n]")).design.stages,
    ).toHaveLength(1);
    expect(openDesign({ ...SIZES, custom_param: 0.3 }).design.generator).toBe('custom');
  });
});

it.each([
  [{ vocab_size: 1 }, 'vocab_size', /from 2 to/],
  [{ pattern_types: ['spiral'] }, 'pattern_types', /"spiral"/],
  [{ num_conditions: 600, vocab_size: 1000 }, 'num_conditions', /at most 500/],
  [{ condition_tokens: [1, 1] }, 'condition_tokens', /twice/],
  [{ condition_tokens: [10_000] }, 'condition_tokens', /below 10,000/],
  [{ templates: [[1, 'RANDM']] }, 'templates', /entry 1, entry 2: "RANDM" is not a token ID/],
  [{ templates: ['RANDOM*99999999999'] }, 'templates', /too long/],
  [{ mixture: { poems: 1 } }, 'mixture', /poems/],
  [{ mixture: { random: 0 } }, 'mixture', /No generator/],
  [{ schedule_type: 'exponential' }, 'initial_weight', /same factor.*0\.001/],
  [{ stages: [{ name: '../x' }] }, 'stages', /not a name/],
  [{ stages: [{ min_lenght: 3 }] }, 'stages', /"min_lenght" is not a key/],
  [{ stages: [{ min_entropy: 3, max_entropy: 2 }] }, 'stages', /above/],
  [{ stages: [{ min_entropy: 3, max_complexity: 0.5 }] }, 'stages', /two forms/],
  [{ num_train: 3, shards: 4 }, 'shards', /at most 3/],
  [{ num_train: 3, num_samples: 4 }, 'num_train', /another name/],
])('refuses %j', (settings, field, message) => {
  const [problem, ...others] = problemsOf(() => openDesign(settings));
  expect([problem.field, others]).toEqual([field, []]);
  expect(`${problem.cause} ${problem.fix}`).toMatch(message);
});

slowIt('moves something on the page for every setting', async () => {
  const base = {
    generator: 'mixture',
    mixture: { pattern: 1, hierarchical: 1, conditional: 1, template: 1 },
    num_train: 40,
    vocab_distribution: 'zipf',
    length_variation: 0.5,
    template_fit: 'pad',
    initial_weight: 0.1,
  };
  const changes = {
    generator: 'random',
    mixture: { pattern: 1 },
    pattern_types: ['rev'],
    condition_types: ['length'],
    condition_tokens: [500],
    templates: [[3]],
    template_fit: 'repeat',
    vocab_distribution: 'uniform',
    schedule_type: 'cosine',
    stages: [{}],
    test_splits: [{}],
    train_mix: [{ seq_length: 50 }],
    shards: 2,
    sweep: { seed: [1, 2] },
    trial: { steps: 100_000 },
  };
  const pageFor = async (settings) => {
    const dataset = datasetOf(settings);
    return JSON.stringify([
      await sequencesPreview(dataset, 'quick'),
      await sizeOfGroups(planBundle(dataset.design).groups, 'estimate'),
    ]);
  };
  const { design } = datasetOf(base);
  const before = await pageFor(base);
  const idle = [];
  const shown = settingsOf(sequencesSchema).filter((setting) => applies(setting, design) && setting.key !== 'formats');
  for (const { key } of nonEmpty(shown)) {
    const value = design[key];
    const nudged = typeof value === 'boolean' ? !value : Number.isInteger(value) ? value + 1 : value / 2;
    if ((await pageFor({ ...base, [key]: changes[key] ?? nudged })) === before) idle.push(key);
  }
  expect(idle).toEqual([]);
});

describe('a size that a task decides', () => {
  const warningsOf = (settings) => openDesign({ generator: 'k_hop', ...settings }).warnings.map(({ cause }) => cause);

  it('is changed with a word, even from the usual default', () => {
    expect(warningsOf({ num_nodes: 300, seq_length: 512 })).toEqual([
      expect.stringContaining('raised from 512 to 700'),
    ]);
    expect(warningsOf({ seq_length: 512, sweep: { seed: [1, 2] } })).toEqual([
      expect.stringContaining('lowered from 512 to 164'),
    ]);
    expect(openDesign({ num_nodes: 300, seq_length: 512 }).design).toEqual(openDesign({ num_nodes: 300 }).design);
  });

  it('needs no word if it was left out or is right', () => {
    expect([...warningsOf({ num_nodes: 300 }), ...warningsOf({ seq_length: 164 })]).toEqual([]);
  });
});

describe('a format that loses something', () => {
  const SMALL = { num_train: 20, num_val: 2 };
  const warningsOf = (settings) => openDesign(settings).warnings.map(({ cause, fix }) => `${cause} ${fix}`);

  it('warns of labels, and its card does not describe them', async () => {
    const design = { generator: 'associative_recall', ...SMALL, answers_in_input: false, formats: ['text', 'bin'] };
    expect(warningsOf(design)).toEqual([
      expect.stringContaining('text and bin cannot hold labels, so there the answers are missing'),
    ]);
    expect((await bundleOf(design)).text('README.md')).not.toMatch(/labels|-100/);
    expect(warningsOf({ ...design, formats: ['npy'] })).toEqual([]);
    expect((await bundleOf({ ...design, formats: ['npy'] })).text('README.md')).toContain('| In `*_labels` |');
  });

  it('warns of borders, which the end token of a grammar gives back', async () => {
    const design = { generator: 'grammar', ...SMALL, formats: ['jsonl', 'bin'] };
    expect(warningsOf(design)).toEqual([expect.stringMatching(/borders in bin. Turn end_token on/)]);
    expect(warningsOf({ ...design, end_token: true })).toEqual([]);
    const [plain, ended] = await Promise.all([design, { ...design, end_token: true }].map(bundleOf));
    const stream = new Uint16Array(Uint8Array.from(ended.files.get('train.bin')).buffer).join('');
    expect(stream.split('4')).toEqual([...plain.lines('train.jsonl').map(({ input_ids }) => input_ids.join('')), '']);
    expect(JSON.parse(ended.text('grammar.json')).end_token).toBe(4);
  });
});

import { survey } from '../analysis/survey';
import type { TokenSplit } from '../formats/token-split';
import type { SequencesDataset } from '../sequences/dataset';
import { generatorsOf, soleGenerator } from '../sequences/schema';
import type { Format } from '../settings/formats';
import { countOf, formatCount, formatDecimal, formatPercent } from '../settings/numbers';
import { cardHeader } from './card-header';
import { codeBlock, markdownDocument, markdownTable, regenerateSection } from './markdown';
import { shardName } from './split-files';

const SURVEYED_TOKENS = 65_536;

function traits({ design }: SequencesDataset): string {
  const lines = [
    ...generatorsOf(design).map(({ name, summary }) => `\`${name}\`: ${summary}`),
    design.generator === 'custom' && 'The tokens come from the JavaScript under `code` in `design.json`.',
    `Token IDs are below ${formatCount(design.vocab_size)} (${design.vocab_distribution}), and a sequence has at most ${countOf(design.seq_length, 'token')}.`,
    design.noise_probability > 0 &&
      `Each token is redrawn as noise with probability ${formatPercent(design.noise_probability)}.`,
    soleGenerator(design)?.scored &&
      '`labels` has the answers at their own positions, not shifted, and -100 elsewhere.',
    design.num_test > 0 &&
      Object.keys(design.test_overrides).length > 0 &&
      `The test split has \`${JSON.stringify(design.test_overrides)}\`.`,
    design.padding &&
      `Rows are padded with token ${design.pad_token}, and have \`attention_mask\` and \`original_length\`.`,
    design.stages.length > 0 &&
      `\`curriculum/\` holds ${countOf(design.stages.length, 'stage')} of the training split.`,
    '`training_plan.json` holds the stages and the KL-weight and free-bits schedules.',
  ];
  return lines
    .filter(Boolean)
    .map((line) => `- ${line}`)
    .join('\n');
}

function baselines({ design, splits }: SequencesDataset): string[] {
  const generator = soleGenerator(design);
  const distinct = splits.filter((split, place) => place === 0 || split.design !== design);
  const rows = distinct.flatMap(({ name, design: own }) => {
    const known = generator?.baselines?.(own);
    if (!known) return [];
    const floor = known.lowestLoss === undefined ? 'no closed form' : formatDecimal(known.lowestLoss, 6);
    return [[name, `${formatPercent(known.chanceAccuracy)} (${known.guess})`, floor]];
  });
  const header = [
    'Split',
    'Chance accuracy',
    `Lowest loss, in nats for each ${generator?.scored ? 'answer' : 'token after the first'}`,
  ];
  return rows.length > 0 ? [markdownTable(header, rows)] : [];
}

async function statistics({ train }: SequencesDataset): Promise<string> {
  const rows = Math.min(train.rows, Math.ceil(SURVEYED_TOKENS / train.width));
  const { report } = await survey({
    batches: () => train.batches(0, rows),
    tokens: rows * train.width,
    expectations: {},
  });
  const keys = [
    'avg_length',
    'local_coherence',
    'global_coherence',
    'average_entropy',
    'sequence_diversity',
    'pattern_ratio',
  ] as const;
  const values = keys.map((key) => [`\`${key}\``, report[key] === null ? 'undefined' : formatDecimal(report[key], 4)]);
  return markdownTable([`Over the first ${countOf(rows, 'training row')}`, 'Value'], values);
}

function modelLines({ design }: SequencesDataset): string[] {
  return [
    'import torch',
    'from free_transformer import FreeTransformer, ModelConfig',
    'from free_transformer.losses import compute_vae_loss',
    '',
    'config = ModelConfig(',
    `    vocab_size=${design.vocab_size}, max_seq_len=${design.seq_length},`,
    '    hidden_dim=64, ffn_hidden_dim=128, num_layers=2, num_heads=4, latent_dim=4,',
    ')',
    'model = FreeTransformer(config)',
    'optimizer = torch.optim.AdamW(model.parameters(), lr=3e-3)',
  ];
}

const STEP_LINES = [
  '    optimizer.zero_grad()',
  '    loss.backward()',
  '    optimizer.step()',
  '    print(step, loss.item())',
];

function usage(dataset: SequencesDataset): (string | false)[] {
  const { design, train } = dataset;
  const has = (format: Format): boolean => design.formats.includes(format);
  const fromLoader = [
    'from loader import BundleDataset, CurriculumLoader, Schedules',
    '',
    'schedules = Schedules()',
    'for step, batch in zip(range(100), CurriculumLoader(BundleDataset(), batch_size=8)):',
    '    logits, z_logits = model(batch["input_ids"][:, :-1], mode="training")',
    '    weight, bits = schedules.kl_weight(step), schedules.free_bits(step)',
    '    loss, _ = compute_vae_loss(logits, batch["labels"][:, 1:], z_logits, config.latent_dim, weight, bits)',
  ];
  const fromTensors = [
    'from free_transformer.synthetic_data import SyntheticDataset',
    '',
    `batches = torch.utils.data.DataLoader(SyntheticDataset("${shardName('train', '.pt', 0, train.shards)}"), batch_size=8, shuffle=True)`,
    'for step, (inputs, targets) in zip(range(100), batches):',
    '    logits, z_logits = model(inputs, mode="training")',
    '    loss, _ = compute_vae_loss(logits, targets, z_logits, config.latent_dim)',
  ];
  const hasLoader = has('jsonl') || has('npy');
  const trains = hasLoader || has('pt');
  return [
    trains && '## Train on it',
    trains && 'In this folder, after `pip install free-transformer`, make a small model:',
    trains && codeBlock('python', modelLines(dataset)),
    hasLoader && 'Train it with `loader.py`, which follows the stages and the schedules:',
    hasLoader && codeBlock('python', [...fromLoader, ...STEP_LINES]),
    has('pt') && "Train it with the package's own reader:",
    has('pt') && codeBlock('python', [...fromTensors, ...STEP_LINES]),
  ];
}

/** The bundle's README. */
export async function sequencesCard(dataset: SequencesDataset, splits: readonly TokenSplit[]): Promise<string> {
  const { design } = dataset;
  return markdownDocument([
    cardHeader(design.formats, splits),
    '# Synthetic token sequences',
    'Sequences of token IDs with known structure, made by Tokenloom.',
    traits(dataset),
    markdownTable(
      ['Split', 'Rows', 'Shards'],
      splits.map(({ name, rows, shards }) => [name, formatCount(rows), formatCount(shards)]),
    ),
    ...baselines(dataset),
    await statistics(dataset),
    `The manifest has exact token counts.${design.formats.includes('jsonl') ? ' `tokenloom analyze .` measures every training row, and looks for leaks.' : ''}`,
    ...usage(dataset),
    regenerateSection(design.generator === 'custom' ? ' --allow-code' : ''),
  ]);
}

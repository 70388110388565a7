/** The README of a bundle of sequences: what it holds, its statistics, and how to train on it. */
import { checkShortcuts } from '../../analysis/baselines/shortcuts';
import { shownBaselines } from '../../analysis/baselines/split-baselines';
import { describeOverlap, overlapsOf } from '../../analysis/measures/overlap';
import { survey } from '../../analysis/measures/survey';
import type { Effort } from '../../analysis/preview';
import { sumOf } from '../../arithmetic/sum';
import type { TokenSplit } from '../../formats/rows/token-split';
import type { SequencesDataset, Split } from '../../sequences/dataset';
import {
  allowsVariation,
  generatorsOf,
  isListed,
  showsAnswers,
  soleGenerator,
} from '../../sequences/design-generators';
import { isScoredIn } from '../../sequences/generator';
import { describeOverrides } from '../../sequences/overrides';
import type { SequencesDesign } from '../../sequences/schema';
import { readBy, rowFormats } from '../../settings/formats';
import { listOf } from '../../settings/message-text';
import { countOf, formatCount, formatDecimal, formatPercent } from '../../settings/numbers';
import { oncePer } from '../../settings/once-per';
import { cardHeader } from './card-header';
import { formatTable } from './format-table';
import { codeBlock, markdownDocument, markdownTable, regenerateSection } from './markdown';

const SURVEYED_TOKENS = 65_536;

function labelLines(design: SequencesDesign): (string | false)[] {
  const { formats } = design;
  const shown = showsAnswers(design);
  const inInput = shown ? ' They stand in the input too.' : ' The input has another token there.';
  const unlabelled = rowFormats(formats, ({ labels }) => !labels);
  return [
    unlabelled.length < formats.length &&
      'The answers are in the labels, at their own positions, not shifted, with -100 elsewhere.' +
        (design.generator === 'custom' || design.generator === 'mixture' ? '' : inInput),
    generatorsOf(design).some((generator) => !isScoredIn(generator, design)) &&
      'In the rows of a generator that scores nothing, every token is its own label.',
    ...generatorsOf(design).map(
      ({ name, scoresEveryToken }) =>
        Boolean(scoresEveryToken?.(design)) && `Outside its own tests, \`${name}\` makes every token its own label.`,
    ),
    unlabelled.length > 0 &&
      `**In ${listOf(unlabelled)}, ${shown === false ? 'the answers are missing' : 'nothing marks the answers'}.** ` +
        'The baselines below are for the answers alone.',
  ];
}

function mixLine({ parts }: Split): string | false {
  const weights = new Map<string, number>();
  for (const { overrides, weight } of parts) {
    const text = describeOverrides(overrides);
    weights.set(text, (weights.get(text) ?? 0) + weight);
  }
  const total = sumOf(parts, ({ weight }) => weight);
  const shares = Array.from(
    weights,
    ([text, weight]) => `${formatPercent(weight / total)} ${text ? `with \`${text}\`` : 'as set'}`,
  );
  return (weights.size > 1 || !weights.has('')) && `Training and validation rows are ${listOf(shares)}.`;
}

function splitTable({ splits }: SequencesDataset): string {
  const differ = splits.some(({ overrides }) => describeOverrides(overrides));
  return markdownTable(
    ['Split', 'Rows', 'Shards', ...(differ ? ['Differs in'] : [])],
    splits.map(({ name, rows, shards, overrides }) => [
      name,
      formatCount(rows),
      formatCount(shards),
      ...(differ ? [describeOverrides(overrides)] : []),
    ]),
  );
}

function traits({ design, train, splits }: SequencesDataset): string {
  const generator = soleGenerator(design);
  const end = generator?.endToken?.(design);
  const drawn = allowsVariation(design, 'vocab_distribution') ? ` (${design.vocab_distribution})` : '';
  const lines = [
    ...generatorsOf(design).map(({ name, summary }) => `\`${name}\`: ${summary}`),
    design.generator === 'custom' && 'The tokens come from the JavaScript under `code` in `design.json`.',
    `Token IDs are below ${formatCount(design.vocab_size)}${drawn}, and a training row has at most ${countOf(train.width, 'token')}.`,
    design.noise_probability > 0 &&
      `Each token is redrawn as noise with probability ${formatPercent(design.noise_probability)}${train.parts.every((part) => part.design.noise_probability > 0) ? '' : ', in the rows that take noise'}.`,
    end !== undefined && `Every row ends with token ${end}.`,
    ...(train.labelled ? labelLines(design) : []),
    ...splits.map(({ name, ownTest }) => ownTest && `\`${name}\`: ${ownTest.summary}`),
    mixLine(train),
    design.padding &&
      rowFormats(design.formats, ({ labels }) => labels === 'key').length > 0 &&
      `Rows are padded with token ${design.pad_token}, and have \`attention_mask\` and \`original_length\`.`,
    design.stages.length > 0 &&
      `\`curriculum/\` holds ${countOf(design.stages.length, 'stage')} of the training split.`,
    '`training_plan.json` holds the stages and the KL-weight and free-bits schedules. Free bits are in nats.',
  ];
  return lines
    .filter(Boolean)
    .map((line) => `- ${line}`)
    .join('\n');
}

async function baselines({ design, train, splits }: SequencesDataset): Promise<string[]> {
  const isOwn = (split: Split): boolean =>
    split.ownTest !== undefined || split.design !== design || split.parts.length !== train.parts.length;
  const rows: string[][] = [];
  for (const split of splits.filter((other) => other === train || isOwn(other))) {
    const known = await shownBaselines(split);
    if (!known) continue;
    const floor = known.lowestLoss === undefined ? 'no closed form' : formatDecimal(known.lowestLoss, 6);
    const ceiling = known.highestAccuracy ? `; a perfect model has ${formatPercent(known.highestAccuracy)}` : '';
    rows.push([split.name, `${formatPercent(known.chanceAccuracy)} (${known.guess})${ceiling}`, floor]);
  }
  const header = [
    'Split',
    'Chance accuracy',
    `Lowest loss, in nats for each ${train.labelled ? 'answer' : 'token after the first'}`,
  ];
  return rows.length > 0 ? [markdownTable(header, rows)] : [];
}

async function shortcuts(dataset: SequencesDataset): Promise<string[]> {
  const checks = await checkShortcuts(dataset);
  if (checks.length === 0) return [];
  const rows = checks.map(({ split, judgedRows, shortcuts: [best] }) => [
    split,
    `${formatPercent(best.accuracy)} (${best.name})`,
    formatCount(judgedRows),
  ]);
  return [
    `A model has learned the task only if it beats the best of some rules that solve nothing. They were fitted to ${countOf(checks[0].learnedRows, 'training row')}.`,
    markdownTable(['Split', 'Best shortcut', 'Rows measured'], rows),
  ];
}

async function overlap(dataset: SequencesDataset, effort: Effort): Promise<string | false> {
  if (dataset.splits.length === 1) return false;
  if (isListed(dataset.design)) return 'No row stands twice, within a split or in two.';
  if (dataset.design.disjoint_splits) {
    const tests = dataset.splits.filter(({ name }) => name.startsWith('test')).length;
    return `No row stands in two splits${tests > 1 ? ', unless both are tests' : ''}: \`disjoint_splits\` is on.`;
  }
  const findings = effort === 'thorough' ? (await overlapsOf(dataset)).map(describeOverlap) : [];
  return ['Splits are drawn independently.', ...findings, 'Turn `disjoint_splits` on to keep them apart.'].join(' ');
}

/** The card is made once for its size, and again to be written. */
const statistics = oncePer(async ({ train }: SequencesDataset): Promise<string> => {
  const rows = Math.min(train.rows, Math.ceil(SURVEYED_TOKENS / train.width));
  const { report } = await survey({
    batches: () => train.batches(0, rows),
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
});

/** The model is as long as the longest split, which a harder test is. */
function trainingLines({ design, splits }: SequencesDataset): string[] {
  return [
    'import torch',
    'from free_transformer import FreeTransformer, ModelConfig',
    'from free_transformer.losses import compute_vae_loss',
    'from loader import BundleDataset, CurriculumLoader, Schedules',
    '',
    'torch.manual_seed(0)',
    'config = ModelConfig(',
    `    vocab_size=${design.vocab_size}, max_seq_len=${Math.max(...splits.map(({ width }) => width))},`,
    '    hidden_dim=64, ffn_hidden_dim=128, num_layers=2, num_heads=4, latent_dim=4,',
    ')',
    'model = FreeTransformer(config)',
    'optimizer = torch.optim.AdamW(model.parameters(), lr=3e-3)',
    'schedules = Schedules()',
    'for step, batch in zip(range(100), CurriculumLoader(BundleDataset(), batch_size=8)):',
    '    logits, z_logits = model(batch["input_ids"][:, :-1], mode="training")',
    '    weight, free_nats = schedules.kl_weight(step), schedules.free_bits(step)',
    '    loss, _ = compute_vae_loss(logits, batch["labels"][:, 1:], z_logits, config.latent_dim, weight, free_nats)',
    '    optimizer.zero_grad()',
    '    loss.backward()',
    '    optimizer.step()',
    '    print(step, loss.item())',
  ];
}

export function usage(dataset: SequencesDataset): string[] {
  if (readBy(dataset.design.formats, 'loader.py').length === 0) return [];
  return [
    '## Train on it',
    "In the bundle's folder, after `pip install free-transformer`. `loader.py` follows the stages and the schedules, and gives no loss to padding or to what a task does not score.",
    codeBlock('python', trainingLines(dataset)),
    '`python probe.py MODEL` scores a Hugging Face folder or a LitGPT checkpoint on each split, and writes a `results.json` that the designer draws.',
  ];
}

/** The bundle's README. A quick one measures less, and serves only to estimate its size. */
export async function sequencesCard(
  dataset: SequencesDataset,
  splits: readonly TokenSplit[],
  effort: Effort,
): Promise<string> {
  const { design } = dataset;
  return markdownDocument([
    cardHeader(design.formats, splits),
    '# Synthetic token sequences',
    'Sequences of token IDs with known structure, made by Tokenloom.',
    traits(dataset),
    splitTable(dataset),
    formatTable(design.formats, dataset.train.labelled),
    await overlap(dataset, effort),
    ...(await baselines(dataset)),
    ...(effort === 'thorough' ? await shortcuts(dataset) : []),
    await statistics(dataset),
    'The manifest has exact token counts. `tokenloom analyze .` measures every training row, and looks for leaks.',
    ...usage(dataset),
    regenerateSection(design.generator === 'custom' ? ' --allow-code' : ''),
  ]);
}

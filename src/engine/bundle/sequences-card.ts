import type { Effort } from '../analysis/chart';
import { describeOverlap, overlapsOf } from '../analysis/overlap';
import { checkShortcuts } from '../analysis/shortcuts';
import { survey } from '../analysis/survey';
import type { TokenSplit } from '../formats/token-split';
import type { SequencesDataset } from '../sequences/dataset';
import { generatorsOf, type SequencesDesign, soleGenerator } from '../sequences/schema';
import { readBy, rowFormats } from '../settings/formats';
import { countOf, formatCount, formatDecimal, formatPercent } from '../settings/numbers';
import { listOf } from '../settings/problem';
import { cardHeader } from './card-header';
import { formatTable } from './format-table';
import { codeBlock, markdownDocument, markdownTable, regenerateSection } from './markdown';

const SURVEYED_TOKENS = 65_536;

function labelLines({ formats, answers_in_input }: SequencesDesign): (string | false)[] {
  const unlabelled = rowFormats(formats, ({ labels }) => !labels);
  return [
    unlabelled.length < formats.length &&
      'The answers are in the labels, at their own positions, not shifted, with -100 elsewhere. ' +
        (answers_in_input ? 'They stand in the input too.' : 'The input has another token there.'),
    unlabelled.length > 0 &&
      `**In ${listOf(unlabelled)}, ${answers_in_input ? 'nothing marks the answers' : 'the answers are missing'}.** ` +
        'The baselines below are for the answers alone.',
  ];
}

function traits({ design }: SequencesDataset): string {
  const generator = soleGenerator(design);
  const end = generator?.endToken?.(design);
  const lines = [
    ...generatorsOf(design).map(({ name, summary }) => `\`${name}\`: ${summary}`),
    design.generator === 'custom' && 'The tokens come from the JavaScript under `code` in `design.json`.',
    `Token IDs are below ${formatCount(design.vocab_size)} (${design.vocab_distribution}), and a sequence has at most ${countOf(design.seq_length, 'token')}.`,
    design.noise_probability > 0 &&
      `Each token is redrawn as noise with probability ${formatPercent(design.noise_probability)}.`,
    end !== undefined && `Every row ends with token ${end}.`,
    ...(generator?.scored ? labelLines(design) : []),
    design.num_test > 0 &&
      Object.keys(design.test_overrides).length > 0 &&
      `The test split has \`${JSON.stringify(design.test_overrides)}\`.`,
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

async function shortcuts(dataset: SequencesDataset): Promise<string[]> {
  const checks = await checkShortcuts(dataset, 'thorough');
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
  if (dataset.design.disjoint_splits) return 'No row stands in two splits: `disjoint_splits` is on.';
  const findings = effort === 'thorough' ? (await overlapsOf(dataset)).map(describeOverlap) : [];
  return ['Splits are drawn independently.', ...findings, 'Turn `disjoint_splits` on to keep them apart.'].join(' ');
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

/** The model is as long as the longest split, which a harder test is. */
function trainingLines({ design, splits }: SequencesDataset): string[] {
  return [
    'import torch',
    'from free_transformer import FreeTransformer, ModelConfig',
    'from free_transformer.losses import compute_vae_loss',
    'from loader import BundleDataset, CurriculumLoader, Schedules',
    '',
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

function usage(dataset: SequencesDataset): string[] {
  if (readBy(dataset.design.formats, 'loader.py').length === 0) return [];
  return [
    '## Train on it',
    'In this folder, after `pip install free-transformer`. `loader.py` follows the stages and the schedules, and gives no loss to padding or to what a task does not score.',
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
    markdownTable(
      ['Split', 'Rows', 'Shards'],
      splits.map(({ name, rows, shards }) => [name, formatCount(rows), formatCount(shards)]),
    ),
    formatTable(design.formats, Boolean(soleGenerator(design)?.scored)),
    await overlap(dataset, effort),
    ...baselines(dataset),
    ...(effort === 'thorough' ? await shortcuts(dataset) : []),
    await statistics(dataset),
    'The manifest has exact token counts. `tokenloom analyze .` measures every training row, and looks for leaks.',
    ...usage(dataset),
    regenerateSection(design.generator === 'custom' ? ' --allow-code' : ''),
  ]);
}

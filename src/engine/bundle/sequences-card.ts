import { survey } from '../analysis/survey';
import type { SequencesDataset } from '../sequences/dataset';
import { generatorsOf } from '../sequences/schema';
import { countOf, formatCount, formatDecimal, formatPercent } from '../settings/numbers';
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

/** The bundle's README. */
export async function sequencesCard(dataset: SequencesDataset): Promise<string> {
  const { design, splits, train } = dataset;
  return markdownDocument([
    '# Synthetic token sequences',
    'Sequences of token IDs with known structure, made by Tokenloom.',
    traits(dataset),
    markdownTable(
      ['Split', 'Rows', 'Shards'],
      splits.map(({ name, rows, shards }) => [name, formatCount(rows), formatCount(shards)]),
    ),
    await statistics(dataset),
    'The manifest has exact token counts. `tokenloom analyze .` measures every training row, and looks for leaks into the other splits.',
    '## Read it',
    codeBlock('python', [
      'import json',
      '',
      `with open("${shardName('train', '.jsonl', 0, train.shards)}") as lines:`,
      '    rows = [json.loads(line)["input_ids"] for line in lines]',
    ]),
    regenerateSection(design.generator === 'custom' ? ' --allow-code' : ''),
  ]);
}

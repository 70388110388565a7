/** The README of a bundle of facts: what it holds, its statistics and its baselines. */

import { probeFamilies } from '../../analysis/baselines/probe-baselines';
import { shareStatedOnce } from '../../analysis/facts/exposure-chart';
import { editFolderName } from '../../edits/folder-name';
import { howOften } from '../../facts/corpus/probes';
import type { FactsDataset } from '../../facts/dataset';
import { holdsCorpus } from '../../facts/dataset';
import { isEven } from '../../facts/exposure/exposure';
import { informationBits, isEntropyKnown } from '../../facts/graph/information';
import { corpusTextSize } from '../../formats/facts/corpus-text';
import type { TokenSplit } from '../../formats/rows/token-split';
import { canPretrain } from '../../formats/tools/litgpt';
import { canTune } from '../../formats/tools/trl';
import { rowFormats } from '../../settings/formats';
import { countOf, formatCount, formatPercent } from '../../settings/numbers';
import { cardHeader } from './card-header';
import { toolSections, trainingSections } from './facts-commands';
import { formatTable } from './format-table';
import { codeBlock, markdownDocument, markdownTable, plainText, regenerateSection } from './markdown';
import { BASELINE_HEADER, baselineCells, baselineNote } from './probe-table';
import { tuningSections } from './tuning-commands';

const SAMPLE_SENTENCES = 3;
const LISTED_LABELS = 20;
const TEXT_PATHS = { train: 'data/full_text_*.txt', val: 'val_data/val_text_*.txt' };

function exposureTraits(dataset: FactsDataset): string[] {
  const { design, exposure } = dataset;
  if (isEven(design)) return [];
  const lines = exposure.bands().map((band) => {
    const whose = band.cohort ? `Cohort \`${band.cohort}\`` : 'In the long tail';
    return `${whose}: ${countOf(band.size, 'subject')}, ${howOften(band)}.`;
  });
  const once = formatPercent(shareStatedOnce(dataset));
  return [...lines, `${once} of the stated facts are stated once. Each further pass over the corpus repeats them all.`];
}

/** A stored graph is not drawn from the design's distribution, and each relationship of a table has its own number of objects. */
function describeObjects({ objects, object_distribution, stored_graph }: FactsDataset['design']): string {
  const sizes = stored_graph?.labels?.objects.map(({ length }) => length) ?? [objects];
  const [fewest, most] = [Math.min(...sizes), Math.max(...sizes)];
  const range = `${fewest < most ? `${formatCount(fewest)} to ` : ''}${countOf(most, 'object')}`;
  return `${range} for each relationship${stored_graph ? '' : ` (${object_distribution})`}`;
}

function traits(dataset: FactsDataset): string {
  const { design, counts, groups } = dataset;
  const order = design.shuffle ? 'shuffled' : 'grouped into biographies';
  const lines = [
    `${countOf(design.subjects, 'subject')} and ${countOf(design.relationships, 'relationship')}, with ${describeObjects(design)}.`,
    design.stored_graph?.tokens && 'The graph and the token IDs are those of an earlier dataset.',
    design.stored_graph?.labels &&
      `The facts are those of a table, with the relationships ${design.stored_graph.labels.relationships.slice(0, LISTED_LABELS).map(plainText).join(', ')}${design.relationships > LISTED_LABELS ? ' and more' : ''}.`,
    `${isEven(design) ? `Each fact is stated ${countOf(design.repeats, 'time')}` : 'Facts are stated unevenly,'} ${dataset.language.prose.wording}, ${order}.`,
    ...exposureTraits(dataset),
    counts.reversals > 0 &&
      `The facts of ${countOf(groups.reversal.chosen.size, 'subject')} are stated as often again backwards, from the object to the subject.`,
    design.inversion_frac > 0 && `${formatPercent(design.inversion_frac)} of the statements have another word order.`,
    design.correlated_pair &&
      `Relationships 0 and 1 have the same object index for ${formatPercent(design.correlation_strength)} of subjects.`,
    design.num_nested_objects > 0 &&
      `Each relationship has ${countOf(design.num_nested_objects, 'nested object')}. Object-to-nested facts are ` +
        `stated ${countOf(design.repeats * design.obj_nested_obj_edges_upweight, 'time')}.`,
    counts.heldOutSubjects > 0 &&
      `The nested facts of ${countOf(counts.heldOutSubjects, 'subject')} are never stated, only probed.`,
    counts.disputedFacts > 0 &&
      `Disputed facts: ${formatCount(counts.disputedFacts)}. They give a minority object in ` +
        `${formatPercent(design.minority_position_frac)} of their sentences; probes expect the majority object.`,
    counts.questions > 0 && `Questions are asked about ${countOf(counts.questionSubjects, 'subject')}.`,
    design.write_graph_only && 'This bundle holds only the graph and the tokenizer.',
    !holdsCorpus(design.formats) && 'No chosen format holds the corpus, so this bundle has none.',
    design.validation_data_only && 'This bundle holds only the probes and the tokenizer.',
  ];
  return lines
    .filter(Boolean)
    .map((line) => `- ${line}`)
    .join('\n');
}

function statistics(dataset: FactsDataset): string {
  const { totals, corpusSize } = dataset;
  const isEstimated = totals.shards > 0 && corpusSize.bytes === undefined;
  const rows: [string, number][] = [
    ['Facts', totals.facts],
    ['Sentences', totals.sentences],
    ['Questions among them', totals.questions],
    ['Tokens', totals.tokens],
    ['Vocabulary', totals.vocab_size],
    isEstimated
      ? ['Bytes of corpus text, estimated', corpusTextSize(dataset).bytes]
      : ['Bytes of corpus text', totals.corpus_bytes],
    ['Shards', totals.shards],
    ['Probes', totals.probes],
  ];
  if (isEntropyKnown(dataset.design)) rows.push(['Bits of information in the graph', informationBits(dataset)]);
  return markdownTable(
    ['Statistic', 'Value'],
    rows.map(([name, value]) => [name, formatCount(value)]),
  );
}

function firstSentences({ corpus, counts }: FactsDataset): string {
  const lines = Array.from({ length: Math.min(SAMPLE_SENTENCES, counts.sentences) }, (_, row) =>
    corpus
      .wordsAt(row)
      .map(({ text }) => text)
      .join(''),
  );
  return codeBlock('text', lines);
}

function fileTable({ design, totals, counts }: FactsDataset): string {
  const rows = [
    totals.shards > 0 && ['`data/`', 'The corpus. Sentences follow each other with no line breaks.'],
    totals.shards > 0 && ['`val_data/`', 'Some of the same sentences, for a validation loss. They are not held out.'],
    totals.sentences > 0 &&
      rowFormats(design.formats).some((format) => format !== 'text') && [
        '`train.*`, `val.*`, `litdata/`',
        'The same two as token IDs, in the formats that were chosen.',
      ],
    totals.probes > 0 && ['`validations/`', 'Probes, one on each line: a prompt, a tab and the answer.'],
    totals.probes > 0 &&
      counts.questions > 0 && ['`questions/`', 'Probes in Q/A form; `_new` marks subjects never seen in that form.'],
    totals.probes > 0 && design.formats.includes('lm_eval') && ['`lm_eval/`', 'The probes as tasks of lm-eval.'],
    totals.sentences > 0 &&
      design.formats.includes('chat') && [
        '`chat/`',
        'For TRL: statements as prompts and completions, and questions as messages.',
      ],
    ['`metadata/`', design.validation_data_only ? 'The tokenizer.' : 'The tokenizer, and the graph (see `table.csv`).'],
    ...[...new Set(design.edits.map(editFolderName))].map((folder) => [
      `\`${folder}/\``,
      'A fine-tuning set, with its own README.',
    ]),
    ['`design.json`', 'The settings that make this bundle.'],
    ['`manifest.json`', 'Exact counts, and the size and SHA-256 of every other file.'],
  ];
  return markdownTable(
    ['Path', 'Content'],
    rows.filter((row) => row !== false),
  );
}

function probeTable(dataset: FactsDataset): string[] {
  const families = probeFamilies(dataset);
  const rows = families.map((family) => [
    `\`${family.path}\`${family.files > 1 ? ` and ${countOf(family.files - 1, 'other form')}` : ''}` +
      (family.isDisputed ? ', the disputed facts alone' : '') +
      (family.isUnstated
        ? `, in ${dataset.language.isNatural ? 'wordings' : 'a word order'} that the corpus never has`
        : ''),
    formatCount(family.rows),
    ...baselineCells(family),
  ]);
  const table = markdownTable(['File', 'Probes', ...BASELINE_HEADER], rows);
  return rows.length > 0 ? ['## Probes', table, baselineNote(families)] : [];
}

/** The bundle's README. */
export function factsCard(dataset: FactsDataset, splits: readonly TokenSplit[]): string {
  return markdownDocument([
    cardHeader(dataset.design.formats, splits, TEXT_PATHS),
    '# Synthetic facts',
    `A graph of subject-relationship-object facts ${dataset.language.prose.language}, made by Tokenloom.`,
    traits(dataset),
    statistics(dataset),
    ...(splits.length > 0 ? [`${dataset.language.prose.tokens} The corpus begins:`, firstSentences(dataset)] : []),
    '## Files',
    fileTable(dataset),
    splits.length > 0 && formatTable(dataset.design.formats, false),
    ...probeTable(dataset),
    ...(canTune(dataset) ? tuningSections(dataset) : []),
    ...(canPretrain(dataset) ? [...trainingSections(dataset), ...toolSections(dataset)] : []),
    regenerateSection(),
  ]);
}

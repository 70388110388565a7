/** Lists the files of a bundle of facts, and of an edit that is written on its own. */

import converterSource from '../../../python/to_transformers.py?raw';
import tunerSource from '../../../python/tune.py?raw';
import { probeFileIssues } from '../../analysis/baselines/probe-baselines';
import { designToJson } from '../../design/design';
import { caseGaps } from '../../edits/case-gaps';
import { type EditSet, editSetsOf } from '../../edits/edit-set';
import { shardPath } from '../../facts/corpus/corpus';
import type { FactsDataset } from '../../facts/dataset';
import { type Content, lazyContent, prefixedContents, type Size, textContent } from '../../formats/bytes/content';
import { argumentsContent, totalsContent } from '../../formats/facts/behemoth-metadata';
import { CorpusText, corpusTextSize, shardTextOf } from '../../formats/facts/corpus-text';
import { editRowsContent } from '../../formats/facts/edit-rows';
import { tableContent } from '../../formats/facts/graph-table';
import { languageFilesOf } from '../../formats/facts/language-files';
import { ProbeText } from '../../formats/facts/probe-text';
import { spacingGaps } from '../../formats/tools/editing-tools';
import { canPretrain, pretrainConfig } from '../../formats/tools/litgpt';
import { lmEvalContents } from '../../formats/tools/lm-eval';
import { canTune } from '../../formats/tools/trl';
import { rowFormats } from '../../settings/formats';
import type { Problem } from '../../settings/problem';
import { factsCard } from '../cards/facts-card';
import { trainingSections } from '../cards/facts-commands';
import { tuningSections } from '../cards/tuning-commands';
import { corpusChatGroups } from './chat-files';
import { editGroups } from './edit-files';
import { formatGroups } from './format-files';
import {
  addTally,
  type BundlePlan,
  bundlePlanOf,
  contentGroups,
  countBytes,
  type FileGroup,
  fileOfRows,
  type Tally,
} from './plan';
import { corpusScoring, loaderScript, scoringScripts } from './scoring-files';
import { sentenceSplits } from './sentence-splits';

/** The text of a corpus up to this size is printed to get its exact size, which takes a fraction of a second. */
const MAX_MEASURED_SENTENCES = 2_000_000;
const ROUGH_CARD_BYTES = 4000;

function scripts(): Record<string, Content> {
  return { ...loaderScript(), ...scoringScripts(), 'to_transformers.py': textContent(converterSource) };
}

function lmEvalGroups(
  { design, language }: FactsDataset,
  ofCorpus: [string, Content][],
  edits: EditSet[],
): FileGroup[] {
  if (!design.formats.includes('lm_eval')) return [];
  const ofEdits = edits.flatMap((set) =>
    set.probeFiles().map((file) => [`${set.folder}/${file.path}`, editRowsContent(language, file, 'probe')] as const),
  );
  return contentGroups(lmEvalContents([...ofCorpus, ...ofEdits])).map((group) => ({ ...group, format: 'lm_eval' }));
}

function metadataContents(dataset: FactsDataset): Record<string, Content> {
  const files = languageFilesOf(dataset);
  if (dataset.design.validation_data_only) return files.tokenizer();
  return {
    ...files.tokenizer(),
    'args.json': argumentsContent(dataset),
    'metadata.json': totalsContent(dataset),
    ...files.graph(),
    'table.csv': tableContent(dataset),
    ...(dataset.counts.questions > 0 && files.askedSubjects()),
  };
}

/** For facts, the `text` format is Behemoth's shards, and the validation text beside them. */
function textGroups(dataset: FactsDataset): FileGroup[] {
  const { corpus, corpusSize, validation, counts, language, totals } = dataset;
  if (totals.shards === 0) return [];
  let text: CorpusText | undefined;
  function* shardChunks(from: number, to: number, tally: Tally): Generator<Uint8Array> {
    text ??= shardTextOf(corpus);
    for (const chunk of text.chunks(from, to)) {
      if (corpusSize.bytes === undefined) addTally(tally, { corpus_bytes: chunk.length });
      yield chunk;
    }
  }
  const shards = Array.from({ length: totals.shards }, (_, shard) => {
    const [from, to] = [corpus.order.shardStart(shard), corpus.order.shardStart(shard + 1)];
    return fileOfRows(shardPath(shard), { from, to, width: language.maxTokens }, shardChunks);
  });
  const size = (): Size => corpusTextSize(dataset);
  const valText = new CorpusText(validation);
  const val = [{ path: 'val_data/val_text_0.txt', chunks: () => valText.chunks(0, counts.validationSentences) }];
  const share = counts.validationSentences / counts.sentences;
  const roughly = (): Size => ({ bytes: Math.round(share * size().bytes), exact: false });
  const measure = (): Size | Promise<Size> =>
    !size().exact && counts.sentences <= MAX_MEASURED_SENTENCES ? countBytes(shards) : size();
  return [
    { format: 'text', files: val, estimate: roughly, measure: () => countBytes(val) },
    { format: 'text', files: shards, estimate: size, measure },
  ];
}

function planWithWarnings(dataset: FactsDataset, ...parts: Parameters<typeof bundlePlanOf>): BundlePlan {
  const warnings = async (): Promise<Problem[]> => [
    ...probeFileIssues(dataset).map(({ message, advice }) => ({ cause: message, fix: advice })),
    ...editSetsOf(dataset).flatMap((set) =>
      [...caseGaps(set), ...spacingGaps(set)].map((gap) => ({ ...gap, cause: `In ${set.folder}, ${gap.cause}` })),
    ),
  ];
  return { ...bundlePlanOf(...parts), warnings };
}

export function factsPlan(dataset: FactsDataset): BundlePlan {
  const { design, totals, language } = dataset;
  const splits = totals.sentences > 0 ? sentenceSplits(dataset) : [];
  const probeText = new ProbeText(language);
  const probes = dataset.probeSets.map((set): [string, Content] => [set.path, probeText.contentOf(set)]);
  const contents = {
    'design.json': textContent(designToJson(design)),
    'README.md': lazyContent(
      () => textContent(factsCard(dataset, splits)),
      () => ROUGH_CARD_BYTES,
    ),
    ...((totals.probes > 0 || design.edits.length > 0) && { ...scripts(), 'scoring.json': corpusScoring(dataset) }),
    ...(canPretrain(dataset) && { 'pretrain.yaml': textContent(pretrainConfig(dataset)) }),
    ...(canTune(dataset) && { 'tune.py': textContent(tunerSource) }),
    ...prefixedContents('metadata/', metadataContents(dataset)),
    ...Object.fromEntries(probes),
  };
  const plan = planWithWarnings(dataset, design.kind, totals, [
    ...contentGroups(contents),
    ...editSetsOf(dataset).flatMap((set) => editGroups(dataset, set, `${set.folder}/`)),
    ...formatGroups(
      rowFormats(design.formats).filter((format) => format !== 'text'),
      splits,
      false,
    ),
    ...lmEvalGroups(dataset, probes, editSetsOf(dataset)),
    ...corpusChatGroups(dataset),
    ...textGroups(dataset),
  ]);
  const training = (): string[] => [
    ...(canTune(dataset) ? tuningSections(dataset) : []),
    ...(canPretrain(dataset) ? trainingSections(dataset) : []),
  ];
  return { ...plan, training };
}

/**
 * The folder of a design's first edit, as a bundle of its own. It has its own copy of the Python scripts for loading
 * and scoring, because it may be added to a dataset that Behemoth wrote, which has none.
 */
export function editPlan(dataset: FactsDataset): BundlePlan {
  const [set] = editSetsOf(dataset);
  const counts = { edited_facts: set.changes.after.length, train_rows: set.trainRows().count };
  const own = contentGroups({ 'design.json': textContent(designToJson(dataset.design)), ...scripts() });
  return planWithWarnings(dataset, 'edit', counts, [
    ...own,
    ...editGroups(dataset, set, ''),
    ...lmEvalGroups(dataset, [], [set]),
  ]);
}

/** Lists the files of a bundle of facts, and of an edit that is written on its own. */
import converterSource from '../../../python/to_transformers.py?raw';
import { probeIssues } from '../../analysis/baselines/probe-baselines';
import { designToJson } from '../../design/design';
import { caseGaps } from '../../edits/case-gaps';
import { type EditSet, editSetsOf } from '../../edits/edit-set';
import { shardPath } from '../../facts/corpus/corpus';
import type { FactsDataset } from '../../facts/dataset';
import { MAX_SENTENCE_TOKENS } from '../../facts/language/phrasing';
import { type Content, type Size, textContent } from '../../formats/bytes/content';
import {
  argumentsContent,
  askedSubjectsContent,
  grammarWordsContent,
  remappingsContent,
  totalsContent,
} from '../../formats/facts/behemoth-metadata';
import { CorpusText } from '../../formats/facts/corpus-text';
import { editRowsContent } from '../../formats/facts/edit-rows';
import { indexedGraphContent, tokenizedGraphContent } from '../../formats/facts/graph-files';
import { tableContent } from '../../formats/facts/graph-table';
import { ProbeText } from '../../formats/facts/probe-text';
import { Speller } from '../../formats/facts/token-text';
import { tokenizerConfigContent, tokenizerContent } from '../../formats/facts/tokenizer';
import { canPretrain, pretrainConfig } from '../../formats/tools/litgpt';
import { lmEvalContents } from '../../formats/tools/lm-eval';
import { rowFormats } from '../../settings/formats';
import type { Problem } from '../../settings/problem';
import { factsCard } from '../cards/facts-card';
import { trainingSections } from '../cards/facts-commands';
import { editGroups } from './edit-files';
import { formatGroups } from './format-files';
import { type BundlePlan, bundlePlanOf, contentGroups, countBytes, type FileGroup, fileOfRows } from './plan';
import { corpusScoring, loaderScript, scoringScripts } from './scoring-files';
import { sentenceSplits } from './sentence-splits';

function scripts(): Record<string, Content> {
  return { ...loaderScript(), ...scoringScripts(), 'to_transformers.py': textContent(converterSource) };
}

function lmEvalGroups(
  { design, vocabulary }: FactsDataset,
  ofCorpus: [string, Content][],
  edits: EditSet[],
): FileGroup[] {
  if (!design.formats.includes('lm_eval')) return [];
  const ofEdits = edits.flatMap((set) =>
    set.probeFiles().map((file) => [`${set.folder}/${file.path}`, editRowsContent(vocabulary, file, 'probe')] as const),
  );
  return contentGroups(lmEvalContents([...ofCorpus, ...ofEdits])).map((group) => ({ ...group, format: 'lm_eval' }));
}

function graphContents(dataset: FactsDataset): Record<string, Content> {
  return {
    'metadata/args.json': argumentsContent(dataset),
    'metadata/metadata.json': totalsContent(dataset),
    'metadata/other_special_tokens.json': grammarWordsContent(dataset),
    'metadata/remappings_map.json': remappingsContent(dataset),
    'metadata/relationship_graph.txt': indexedGraphContent(dataset),
    'metadata/relationship_graph_tokenized.txt': tokenizedGraphContent(dataset, 'txt'),
    'metadata/relationship_graph_tokenized.pkl': tokenizedGraphContent(dataset, 'pkl'),
    'metadata/table.csv': tableContent(dataset),
    ...(dataset.counts.questions > 0 && {
      'metadata/subjects_with_questions.txt': askedSubjectsContent(dataset, 'indexes'),
      'metadata/subjects_with_questions_tokenized.txt': askedSubjectsContent(dataset, 'tokens'),
    }),
  };
}

/** For facts, the `text` format is Behemoth's shards, and the validation text beside them. */
function textGroups({ corpus, validation, counts, totals }: FactsDataset, speller: Speller): FileGroup[] {
  if (totals.shards === 0) return [];
  let text: CorpusText | undefined;
  const shards = Array.from({ length: totals.shards }, (_, shard) => {
    const [from, to] = [corpus.order.shardStart(shard), corpus.order.shardStart(shard + 1)];
    return fileOfRows(shardPath(shard), { from, to, width: MAX_SENTENCE_TOKENS }, (first, end) => {
      text ??= new CorpusText(corpus);
      return text.chunks(first, end);
    });
  });
  const size = (): Size => ({ bytes: totals.corpus_bytes, exact: true });
  const val = [
    { path: 'val_data/val_text_0.txt', chunks: () => speller.chunks(validation, 0, counts.validationSentences) },
  ];
  const share = counts.validationSentences / counts.sentences;
  const roughly = (): Size => ({ bytes: Math.round(share * totals.corpus_bytes), exact: false });
  return [
    { format: 'text', files: val, estimate: roughly, measure: () => countBytes(val) },
    { format: 'text', files: shards, estimate: size, measure: size },
  ];
}

function planWithWarnings(dataset: FactsDataset, ...parts: Parameters<typeof bundlePlanOf>): BundlePlan {
  const warnings = async (): Promise<Problem[]> => [
    ...probeIssues(dataset).map(({ message, advice }) => ({ cause: message, fix: advice })),
    ...editSetsOf(dataset).flatMap((set) =>
      caseGaps(set).map((gap) => ({ ...gap, cause: `In ${set.folder}, ${gap.cause}` })),
    ),
  ];
  return { ...bundlePlanOf(...parts), warnings };
}

export function factsPlan(dataset: FactsDataset): BundlePlan {
  const { design, totals, vocabulary } = dataset;
  const speller = new Speller(vocabulary);
  const splits = totals.sentences > 0 ? sentenceSplits(dataset) : [];
  const probeText = new ProbeText(vocabulary);
  const probes = dataset.probeSets.map((set): [string, Content] => [set.path, probeText.contentOf(set)]);
  const contents = {
    'design.json': textContent(designToJson(design)),
    'README.md': textContent(factsCard(dataset, splits)),
    ...((totals.probes > 0 || design.edits.length > 0) && { ...scripts(), 'scoring.json': corpusScoring(dataset) }),
    ...(canPretrain(dataset) && { 'pretrain.yaml': textContent(pretrainConfig(dataset)) }),
    'metadata/tokenizer.json': tokenizerContent(vocabulary),
    'metadata/tokenizer_config.json': tokenizerConfigContent(),
    ...(!design.validation_data_only && graphContents(dataset)),
    ...Object.fromEntries(probes),
  };
  const plan = planWithWarnings(dataset, design.kind, totals, [
    ...contentGroups(contents),
    ...editSetsOf(dataset).flatMap((set) => editGroups(dataset, set, speller, `${set.folder}/`)),
    ...formatGroups(
      rowFormats(design.formats).filter((format) => format !== 'text'),
      splits,
      false,
    ),
    ...lmEvalGroups(dataset, probes, editSetsOf(dataset)),
    ...textGroups(dataset, speller),
  ]);
  return { ...plan, training: () => (canPretrain(dataset) ? trainingSections(dataset) : []) };
}

/** The folder of a design's first edit, as a bundle of its own. It has the scripts, which Behemoth's datasets lack. */
export function editPlan(dataset: FactsDataset): BundlePlan {
  const [set] = editSetsOf(dataset);
  const counts = { edited_facts: set.changes.after.length, train_rows: set.trainRows().count };
  const own = contentGroups({ 'design.json': textContent(designToJson(dataset.design)), ...scripts() });
  return planWithWarnings(dataset, 'edit', counts, [
    ...own,
    ...editGroups(dataset, set, new Speller(dataset.vocabulary), ''),
    ...lmEvalGroups(dataset, [], [set]),
  ]);
}

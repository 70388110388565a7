import { designToJson } from '../design/design';
import { shardPath } from '../facts/corpus';
import type { FactsDataset } from '../facts/dataset';
import {
  argumentsContent,
  askedSubjectsContent,
  grammarWordsContent,
  remappingsContent,
  totalsContent,
} from '../formats/behemoth-metadata';
import { type Content, type Size, textContent } from '../formats/content';
import { indexedGraphContent, pickledGraphContent, tableContent, tokenizedGraphContent } from '../formats/graph-files';
import { Speller } from '../formats/token-text';
import { tokenizerConfigContent, tokenizerContent } from '../formats/tokenizer';
import { factsCard } from './facts-card';
import { type BundlePlan, contentGroups, planOf } from './plan';

function graphContents(dataset: FactsDataset): Record<string, Content> {
  return {
    'metadata/args.json': argumentsContent(dataset),
    'metadata/metadata.json': totalsContent(dataset),
    'metadata/other_special_tokens.json': grammarWordsContent(dataset),
    'metadata/remappings_map.json': remappingsContent(dataset),
    'metadata/relationship_graph.txt': indexedGraphContent(dataset),
    'metadata/relationship_graph_tokenized.txt': tokenizedGraphContent(dataset),
    'metadata/relationship_graph_tokenized.pkl': pickledGraphContent(dataset),
    'metadata/table.csv': tableContent(dataset),
    ...(dataset.counts.questions > 0 && {
      'metadata/subjects_with_questions.txt': askedSubjectsContent(dataset, 'indexes'),
      'metadata/subjects_with_questions_tokenized.txt': askedSubjectsContent(dataset, 'tokens'),
    }),
  };
}

export function factsPlan(dataset: FactsDataset): BundlePlan {
  const { design, corpus, totals, vocabulary } = dataset;
  const speller = new Speller(vocabulary);
  const contents = {
    'design.json': textContent(designToJson(design)),
    'README.md': textContent(factsCard(dataset)),
    'metadata/tokenizer.json': tokenizerContent(vocabulary),
    'metadata/tokenizer_config.json': tokenizerConfigContent(),
    ...(!design.validation_data_only && graphContents(dataset)),
    ...Object.fromEntries(dataset.probeSets.map((set) => [set.path, speller.probes(set)])),
  };
  const shards = Array.from({ length: totals.shards }, (_, shard) => ({
    path: shardPath(shard),
    chunks: () => speller.chunks(corpus, corpus.order.shardStart(shard), corpus.order.shardStart(shard + 1)),
  }));
  const size = (): Size => ({ bytes: totals.corpus_bytes, exact: true });
  return planOf(design.kind, totals, [...contentGroups(contents), { files: shards, estimate: size, measure: size }]);
}

/** Lists the files of the `chat` format, for the corpus and for an edit. */
import type { EditSet } from '../../edits/edit-set';
import type { FactsDataset } from '../../facts/dataset';
import { LIMITS } from '../../facts/settings/limits';
import type { Size } from '../../formats/bytes/content';
import { type ChatLayout, corpusChatChunks, editChatContent } from '../../formats/tools/chat';
import { spreadBefore } from '../../random/share';
import { contentGroups, countBytes, type FileGroup, fileOfRows } from './plan';
import { shardName } from './split-files';

/** A shard has about this many rows, which is a few hundred megabytes. */
const SHARD_ROWS = 2_000_000;
const SAMPLED_SENTENCES = 2000;
const MAX_MEASURED_SENTENCES = 500_000;

function corpusGroup({ corpus, counts, language }: FactsDataset, layout: ChatLayout, rows: number): FileGroup {
  const shards = Math.min(LIMITS.shards, Math.ceil(rows / SHARD_ROWS));
  const files = Array.from({ length: shards }, (_, shard) => {
    const [from, to] = [shard, shard + 1].map((edge) => spreadBefore(edge, counts.sentences, shards));
    const path = shardName(`chat/${layout}`, '.jsonl', shard, shards);
    return fileOfRows(path, { from, to, width: language.maxTokens }, (first, end) =>
      corpusChatChunks(corpus, layout, first, end),
    );
  });
  const estimate = (): Size => {
    const sampled = Math.min(counts.sentences, SAMPLED_SENTENCES);
    let bytes = 0;
    for (const chunk of corpusChatChunks(corpus, layout, 0, sampled)) bytes += chunk.length;
    return { bytes: Math.round((bytes * counts.sentences) / sampled), exact: sampled === counts.sentences };
  };
  const measure = (): Size | Promise<Size> =>
    counts.sentences <= MAX_MEASURED_SENTENCES ? countBytes(files) : estimate();
  return { format: 'chat', files, estimate, measure };
}

export function corpusChatGroups(dataset: FactsDataset): FileGroup[] {
  const { design, counts, totals } = dataset;
  if (!design.formats.includes('chat') || totals.sentences === 0) return [];
  const rows: [ChatLayout, number][] = [
    ['statements', counts.sentences - counts.questions],
    ['questions', counts.questions],
  ];
  return rows.filter(([, count]) => count > 0).map(([layout, count]) => corpusGroup(dataset, layout, count));
}

/** The layouts that an edit's training rows have. */
export function chatLayoutsOf({ training }: EditSet): ChatLayout[] {
  return [...new Set(training.map(({ form }): ChatLayout => (form.isQuestion ? 'questions' : 'statements')))];
}

export function editChatGroups(set: EditSet, prefix: string): FileGroup[] {
  const { design, language } = set.world;
  const layouts = design.formats.includes('chat') ? chatLayoutsOf(set) : [];
  const contents = layouts.map((layout) => [
    `${prefix}chat/${layout}.jsonl`,
    editChatContent(language, set.trainRows(), layout),
  ]);
  return contentGroups(Object.fromEntries(contents)).map((group) => ({ ...group, format: 'chat' }));
}

import { expose } from 'comlink';
import type { Effort, Preview } from '../engine/analysis/chart';
import { factsPreview } from '../engine/analysis/facts-preview';
import { type SampleSentence, type SubjectRow, sampleSentences, subjectRows } from '../engine/analysis/facts-samples';
import { factsPlan } from '../engine/bundle/facts-plan';
import type { Design } from '../engine/design/design';
import { type FactsDataset, factsDatasetOf } from '../engine/facts/dataset';

let current: FactsDataset | undefined;

function dataset(): FactsDataset {
  if (!current) throw new Error('No design was loaded');
  return current;
}

/** Every answer is about the design that was loaded last. Messages arrive in order, so callers need not wait for it. */
const api = {
  load(design: Design): void {
    current = undefined;
    current = factsDatasetOf(design);
  },
  preview: (effort: Effort, relationship: number): Preview => factsPreview(dataset(), effort, relationship),
  estimateBytes: (): { bytes: number; exact: boolean } => factsPlan(dataset()).estimateBytes(),
  measureBytes: (): number => factsPlan(dataset()).measureBytes(),
  sentences: (firstRow: number, count: number): SampleSentence[] => sampleSentences(dataset(), firstRow, count),
  subjects: (firstSubject: number, count: number): SubjectRow[] => subjectRows(dataset(), firstSubject, count),
};

export type PreviewApi = typeof api;

expose(api);

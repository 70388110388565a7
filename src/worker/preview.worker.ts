/** The worker that computes the preview of a design: its figures, charts, samples and size. */
import { expose } from 'comlink';
import type { EditPreview } from '../engine/analysis/facts/edit-preview';
import { factsPreview } from '../engine/analysis/facts/facts-preview';
import {
  type SampleSentence,
  type SubjectRow,
  sampleSentences,
  subjectRows,
} from '../engine/analysis/facts/facts-samples';
import type { Effort, Figure, Preview, Scope } from '../engine/analysis/preview';
import type { Bounds } from '../engine/analysis/sequences/equal-stages';
import type { SampleRow } from '../engine/analysis/sequences/sample-rows';
import type { VariantFigures } from '../engine/analysis/sweeps/sweep-preview';
import type { Thumbnail } from '../engine/analysis/thumbnail';
import { type BundleSize, sizeOfGroups } from '../engine/bundle/plans/plan';
import type { Design } from '../engine/design/design';
import { type FactsDataset, factsDatasetOf } from '../engine/facts/dataset';
import type { CodeRunner } from '../engine/sequences/custom-code';
import type { SequencesDataset } from '../engine/sequences/dataset';
import { oncePer } from '../engine/settings/once-per';
import { InputError, type Problem } from '../engine/settings/problem';
import { stayStoppable } from './stay-stoppable';

let source: { design: Design; runCode: CodeRunner } | undefined;
let facts: FactsDataset | undefined;

const checked = oncePer(async ({ design, runCode }: NonNullable<typeof source>) =>
  (await import('../engine/design/checked-code')).checkedDesign(design, runCode),
);
const sequencesIn = oncePer(async (from: NonNullable<typeof source>): Promise<SequencesDataset> => {
  const design = await checked(from);
  const { sequencesDatasetOf } = await import('../engine/sequences/dataset');
  return sequencesDatasetOf(loaded(design.kind === 'sequences' ? design : undefined), from.runCode);
});
const sequences = (): Promise<SequencesDataset> => sequencesIn(loaded(source));

function loaded<Dataset>(dataset: Dataset | undefined): Dataset {
  if (!dataset) throw new Error('No design of this kind is loaded');
  return dataset;
}

/** Both checks bring in every generator of sequences, which the first preview of plain facts should not wait for. */
async function checkByGenerating(dataset: FactsDataset | SequencesDataset): Promise<void> {
  if (!('corpus' in dataset)) await (await import('../engine/sequences/dataset')).checkSplits(dataset);
  else if (dataset.design.edits.length > 0)
    (await import('../engine/design/design')).checkEditsAgainstGraph(dataset.design);
}

async function previewOf(
  dataset: FactsDataset | SequencesDataset,
  effort: Effort,
  relationship: number,
  scope: Scope,
): Promise<Preview> {
  if ('corpus' in dataset) return factsPreview(dataset, effort, relationship, scope);
  return (await import('../engine/analysis/sequences/sequences-preview')).sequencesPreview(dataset, effort, scope);
}

/**
 * Every answer is about the design that was loaded last. Messages arrive in order, so callers need not wait for it.
 * What the first preview does not need is imported on demand, after the design has been taken.
 */
const api = {
  load(design: Design, runCode: CodeRunner): void {
    source = { design, runCode };
    facts = undefined;
    if (design.kind === 'facts') facts = factsDatasetOf(design);
  },
  /**
   * The quick preview, or the problems with the settings that only generating reveals. Custom code that fails makes the
   * preview fail instead. Both come from one call, since a second would wait for the page to finish drawing the change.
   */
  async firstPreview(relationship: number, scope: Scope): Promise<{ preview?: Preview; problems: readonly Problem[] }> {
    try {
      const dataset = facts ?? (await sequences());
      await checkByGenerating(dataset);
      return { preview: await previewOf(dataset, 'quick', relationship, scope), problems: [] };
    } catch (error) {
      if (error instanceof InputError && error.problems[0].field !== 'code') return { problems: error.problems };
      throw error;
    }
  },
  async shortcuts(): Promise<Figure[]> {
    stayStoppable();
    const dataset = await sequences();
    return (await import('../engine/analysis/baselines/baseline-figures')).shortcutFigures(dataset);
  },
  async preview(effort: Effort, relationship: number, scope: Scope): Promise<Preview> {
    stayStoppable();
    return previewOf(facts ?? (await sequences()), effort, relationship, scope);
  },
  async size(how: 'estimate' | 'measure'): Promise<BundleSize> {
    if (how === 'measure') stayStoppable();
    const from = loaded(source);
    const { planBundle } = await import('../engine/bundle/plans/plan-bundle');
    return sizeOfGroups(planBundle(await checked(from), from.runCode).groups, how);
  },
  async sweep(): Promise<VariantFigures[]> {
    stayStoppable();
    const from = loaded(source);
    return (await import('../engine/analysis/sweeps/sweep-preview')).sweepFigures(await checked(from), from.runCode);
  },
  sentences: (firstRow: number, count: number): SampleSentence[] => sampleSentences(loaded(facts), firstRow, count),
  subjects: (firstSubject: number, count: number): SubjectRow[] => subjectRows(loaded(facts), firstSubject, count),
  async thumbnail(): Promise<Thumbnail> {
    const dataset = facts ?? (await sequences());
    const { factsThumbnail, sequencesThumbnail } = await import('../engine/analysis/thumbnail');
    return 'corpus' in dataset ? factsThumbnail(dataset) : sequencesThumbnail(dataset);
  },
  async edit(place: number): Promise<EditPreview> {
    const dataset = loaded(facts);
    return (await import('../engine/analysis/facts/edit-preview')).editPreview(dataset, place);
  },
  async rows(split: string, first: number, count: number, tokens: number): Promise<SampleRow[]> {
    const dataset = await sequences();
    return (await import('../engine/analysis/sequences/sample-rows')).sampleRows(dataset, split, first, count, tokens);
  },
  async equalBounds(stages: number): Promise<Bounds[]> {
    const dataset = await sequences();
    return (await import('../engine/analysis/sequences/equal-stages')).equalBounds(dataset, stages);
  },
};

export type PreviewApi = typeof api;

expose(api);

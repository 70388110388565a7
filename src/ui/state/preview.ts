import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { Preview } from '../../engine/analysis/chart';
import type { BundleSize } from '../../engine/bundle/plan';
import type { Design } from '../../engine/design/design';
import { messageOf } from '../../engine/settings/problem';
import { Stopped } from '../../worker/bridge';
import { Previewer, type Question } from '../../worker/previewer';
import { check, useDraft, useRefusal } from './design';
import { latestOnly } from './latest';
import { mayRun, useTrust } from './trust';

/** What is on screen, with the design behind it. That may be older than the draft. */
export interface Shown {
  readonly design: Design;
  readonly preview: Preview;
  readonly size: BundleSize;
}

interface PreviewState {
  readonly shown?: Shown;
  /** The one that per-relationship charts show. */
  readonly relationship: number;
  /** The place of the edit that is previewed. */
  readonly edit: number;
  readonly failure?: string;
}

/** How long the design has to rest before the slower, larger sample is taken. */
const REFINE_DELAY_MILLISECONDS = 150;

export const usePreview = create<PreviewState>(() => ({ relationship: 0, edit: 0 }));

const quick = new Previewer();
const thorough = new Previewer();
const measurer = new Previewer();
/** Samples are of the design on screen, which may be older than the one that `quick` is busy with. */
const sampler = new Previewer();
const schedule = latestOnly();
let refinement = new AbortController();

export function fail(error: unknown): void {
  if (!(error instanceof Stopped)) usePreview.setState({ failure: messageOf(error) });
}

async function refine({ design, preview, size }: Shown, relationship: number, signal: AbortSignal): Promise<void> {
  const improve = (better: Partial<Shown>): void => {
    const { shown } = usePreview.getState();
    if (shown && !signal.aborted) usePreview.setState({ shown: { ...shown, ...better } });
  };
  await new Promise((resolve) => setTimeout(resolve, REFINE_DELAY_MILLISECONDS));
  if (signal.aborted) return;
  await Promise.all([
    preview.refinable &&
      thorough
        .ask(design, (api) => api.preview('thorough', relationship))
        .then((better) => improve({ preview: better })),
    !size.exact && measurer.ask(design, (api) => api.size('measure')).then((measured) => improve({ size: measured })),
  ]);
}

function refreshPreview(): void {
  const { design } = check(useDraft.getState().draft);
  if (!design || !mayRun(design)) return;
  refinement.abort();
  thorough.interrupt();
  measurer.interrupt();
  refinement = new AbortController();
  const { signal } = refinement;

  const show = async (): Promise<void> => {
    const { relationship, shown: before } = usePreview.getState();
    const problems = await quick.ask(design, (api) => api.problems());
    if (problems.length > 0) return useRefusal.setState({ design, problems });
    const [preview, estimate] = await quick.ask(design, (api) =>
      Promise.all([api.preview('quick', relationship), api.size('estimate')]),
    );
    const shown = { design, preview, size: before?.design === design ? before.size : estimate };
    usePreview.setState({ shown, failure: undefined });
    refine(shown, relationship, signal).catch(fail);
  };
  schedule(() => show().catch((error: unknown) => void (signal.aborted || fail(error))));
}

export function retryPreview(): void {
  for (const previewer of [quick, thorough, measurer, sampler]) previewer.unload();
  refreshPreview();
}

export function followDesign(): void {
  useDraft.subscribe(refreshPreview);
  useTrust.subscribe(refreshPreview);
  refreshPreview();
}

/** The size of a design's bundle, which need not be the one on screen yet. */
export async function estimateBytes(design: Design): Promise<number> {
  const { shown } = usePreview.getState();
  return (shown?.design === design ? shown.size : await quick.ask(design, (api) => api.size('estimate'))).bytes;
}

export function showEdit(edit: number): void {
  usePreview.setState({ edit });
}

export function showRelationship(relationship: number): void {
  usePreview.setState({ relationship });
  refreshPreview();
}

/** The latest answer to a question about the design on screen. The question must keep its identity between renders. */
export function useAnswer<Answer>(design: Design, question: Question<Answer>): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  const [scheduleOwn] = useState(latestOnly);
  useEffect(() => {
    const failIfCurrent = (error: unknown): void =>
      void (usePreview.getState().shown?.design === design && fail(error));
    scheduleOwn(() => sampler.ask(design, question).then(setAnswer, failIfCurrent));
  }, [design, question, scheduleOwn]);
  return answer;
}

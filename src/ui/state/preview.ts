/**
 * The store of the preview. It follows the draft, and asks several workers for the quick preview first and for the
 * slower parts afterwards.
 */
import { create } from 'zustand';
import { type Preview, type Scope, withArrived } from '../../engine/analysis/preview';
import type { BundleSize } from '../../engine/bundle/plans/plan';
import type { Design } from '../../engine/design/design';
import { messageOf } from '../../engine/settings/message-text';
import { Stopped } from '../../worker/bridge';
import { Previewer } from '../../worker/previewer';
import { check, useDraft, useRefusal } from './design';
import { latestOnly } from './latest';
import { mayRun, useTrust } from './trust';

/** What is on screen, with the design behind it. That may be older than the draft. */
export interface Shown {
  readonly design: Design;
  readonly preview: Preview;
}

interface PreviewState {
  readonly shown?: Shown;
  /** The size of the bundle. It arrives after the preview, and so may be that of the previous design. */
  readonly sized?: { readonly design: Design; readonly size: BundleSize };
  /** The relationship that per-relationship charts show. */
  readonly relationship: number;
  /** The place of the edit that is previewed. */
  readonly edit: number;
  readonly scope: Scope;
  /** How many samples on screen are about to be replaced. */
  readonly awaitedAnswers: number;
  readonly failure?: string;
  /** Counts the retries, after which every question is asked anew. */
  readonly attempt: number;
}

/** How long the design has to rest before the slower, larger sample is taken. */
const REFINE_DELAY_MILLISECONDS = 150;
/** How long the charts are given to draw before more work starts, which is about two frames. */
const DRAWING_MILLISECONDS = 30;

export const usePreview = create<PreviewState>(() => ({
  relationship: 0,
  edit: 0,
  scope: 'main',
  awaitedAnswers: 0,
  attempt: 0,
}));

/** Makes a previewer that loads its design afresh with each retry. */
export function newPreviewer(): Previewer {
  const previewer = new Previewer();
  usePreview.subscribe((now, before) => now.attempt !== before.attempt && previewer.unload());
  return previewer;
}

const [quick, thorough, measurer] = [newPreviewer(), newPreviewer(), newPreviewer()];
/** This worker finds the best shortcut, which can take longer than samples should wait. */
const checker = newPreviewer();
/** This worker answers questions about the design on screen, so that they never delay the preview of the next. */
export const sampler = newPreviewer();
const [schedule, scheduleCompletion] = [latestOnly(), latestOnly()];
let refinement = new AbortController();

export function fail(error: unknown): void {
  if (!(error instanceof Stopped)) usePreview.setState({ failure: messageOf(error) });
}

const awaitsFigures = ({ figures }: Preview): boolean => figures.some(({ awaited }) => awaited);

async function sizeOf(design: Design, previewer: Previewer): Promise<BundleSize> {
  const { sized } = usePreview.getState();
  return sized?.design === design ? sized.size : previewer.ask(design, (api) => api.size('estimate'));
}

async function refine({ design, preview }: Shown, size: BundleSize, signal: AbortSignal): Promise<void> {
  const improve = (better: Partial<PreviewState>): void => void (signal.aborted || usePreview.setState(better));
  await new Promise((resolve) => setTimeout(resolve, REFINE_DELAY_MILLISECONDS));
  if (signal.aborted) return;
  const { relationship, scope } = usePreview.getState();
  await Promise.all([
    preview.refinable &&
      thorough
        .ask(design, (api) => api.preview('thorough', relationship, scope))
        .then((better) => improve({ shown: { design, preview: better } })),
    !size.exact &&
      measurer
        .ask(design, (api) => api.size('measure'))
        .then((measured) => improve({ sized: { design, size: measured } })),
  ]);
}

/** Adds the size and the awaited figures, once the charts have had the processor. In a drag, they are left out. */
async function complete({ design, preview }: Shown, signal: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, DRAWING_MILLISECONDS));
  if (signal.aborted) return;
  const size = await sizeOf(design, sampler);
  if (signal.aborted) return;
  usePreview.setState({ sized: { design, size } });
  if (awaitsFigures(preview)) {
    const figures = withArrived(preview.figures, await checker.ask(design, (api) => api.shortcuts()));
    if (signal.aborted) return;
    usePreview.setState({ shown: { design, preview: { ...preview, figures } } });
  }
  refine({ design, preview }, size, signal).catch(fail);
}

/** `otherwise` is shown while the draft has problems. */
function refreshPreview(otherwise?: Design): void {
  const { design = otherwise } = check(useDraft.getState().draft);
  if (!design || !mayRun(design)) return;
  refinement.abort();
  thorough.interrupt();
  measurer.interrupt();
  checker.interrupt();
  refinement = new AbortController();
  const { signal } = refinement;

  const failIfCurrent = (error: unknown): void => void (signal.aborted || fail(error));
  const show = async (): Promise<void> => {
    const { relationship, scope } = usePreview.getState();
    const { preview, problems } = await quick.ask(design, (api) => api.firstPreview(relationship, scope));
    if (!preview) return useRefusal.setState({ design, problems });
    const shown = { design, preview };
    usePreview.setState({ shown, failure: undefined });
    scheduleCompletion(() => complete(shown, signal).catch(failIfCurrent));
  };
  schedule(() => show().catch(failIfCurrent));
}

export function retryPreview(): void {
  usePreview.setState(({ attempt }) => ({ attempt: attempt + 1 }));
  refreshPreview();
}

export function followDesign(): void {
  useDraft.subscribe(() => refreshPreview());
  useTrust.subscribe(() => refreshPreview());
  refreshPreview();
}

/** The size of a design's bundle, which need not be the one on screen yet. */
export async function estimateBytes(design: Design): Promise<number> {
  return (await sizeOf(design, quick)).bytes;
}

export function showEdit(edit: number): void {
  usePreview.setState({ edit });
}

export function showRelationship(relationship: number): void {
  usePreview.setState({ relationship });
  refreshPreview(usePreview.getState().shown?.design);
}

export function showScope(scope: Scope): void {
  usePreview.setState({ scope });
  if (scope === 'all') refreshPreview(usePreview.getState().shown?.design);
}

/** Whether everything on screen belongs to this design. */
export function isShowing(design: Design | undefined, { shown, sized, awaitedAnswers }: PreviewState): boolean {
  if (!shown || shown.design !== design) return false;
  return !awaitsFigures(shown.preview) && sized?.design === design && awaitedAnswers === 0;
}

/** The store of the pinned design, which the one on screen is compared with. */
import { create } from 'zustand';
import type { BundleSize } from '../../engine/bundle/plans/plan';
import { fail, newPreviewer, type Shown, usePreview } from './preview';

export interface Pinned extends Shown {
  readonly size?: BundleSize;
}

export const usePinned = create<{ readonly pinned?: Pinned }>(() => ({}));

const previewer = newPreviewer();

/** Brings the pinned charts to the larger sample, and to the relationship and the sections that are shown. */
async function refresh(): Promise<void> {
  previewer.interrupt();
  const design = usePinned.getState().pinned?.design;
  if (!design) return;
  const { relationship, scope } = usePreview.getState();
  const [preview, size] = await previewer.ask(design, (api) =>
    Promise.all([api.preview('thorough', relationship, scope), api.size('measure')]),
  );
  if (usePinned.getState().pinned?.design === design) usePinned.setState({ pinned: { design, preview, size } });
}

usePreview.subscribe((now, before) => {
  if ((['relationship', 'scope', 'attempt'] as const).some((key) => now[key] !== before[key])) refresh().catch(fail);
});

export function togglePin(): void {
  usePinned.setState(({ pinned }) => ({ pinned: pinned ? undefined : usePreview.getState().shown }));
  refresh().catch(fail);
}

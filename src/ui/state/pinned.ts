/** The design that the one on screen is compared with. */
import { create } from 'zustand';
import { Previewer } from '../../worker/previewer';
import { fail, type Shown, usePreview } from './preview';

export const usePinned = create<{ readonly pinned?: Shown }>(() => ({}));

const previewer = new Previewer();

/** Brings the pinned charts to the larger sample, and to the relationship that is shown. */
async function refresh(): Promise<void> {
  previewer.interrupt();
  const design = usePinned.getState().pinned?.design;
  if (!design) return;
  const { relationship } = usePreview.getState();
  const [preview, size] = await previewer.ask(design, (api) =>
    Promise.all([api.preview('thorough', relationship), api.size('measure')]),
  );
  if (usePinned.getState().pinned?.design === design) usePinned.setState({ pinned: { design, preview, size } });
}

usePreview.subscribe((now, before) => void (now.relationship !== before.relationship && refresh().catch(fail)));

export function togglePin(): void {
  usePinned.setState(({ pinned }) => ({ pinned: pinned ? undefined : usePreview.getState().shown }));
  refresh().catch(fail);
}

/** The Help button, which opens the manual at the page about what is on screen. */
import { CircleHelp } from 'lucide-react';
import { lazy, type ReactNode, useState } from 'react';
import { isScored } from '../../engine/sequences/design-generators';
import { Later } from '../Later';
import { useDraft } from '../state/design';
import { useView } from '../state/view';

const Manual = lazy(() => import('./Manual'));

/** The page of the manual that is about what is on screen. */
function fittingPage(): string {
  const { tab, analysis } = useView.getState();
  const { draft } = useDraft.getState();
  if (analysis) return 'analysis.md';
  if (tab === 'Trial') return 'trial.md';
  if (draft.kind === 'sequences') return isScored(draft) ? 'tasks.md' : 'sequences.md';
  return Array.isArray(draft.edits) && draft.edits.length > 0 ? 'edits.md' : 'facts.md';
}

export function HelpButton(): ReactNode {
  const [page, setPage] = useState<string>();
  return (
    <>
      <button type="button" className="button quiet" onClick={() => setPage(fittingPage())}>
        <CircleHelp /> Help
      </button>
      <Later>{page && <Manual firstPage={page} onClose={() => setPage(undefined)} />}</Later>
    </>
  );
}

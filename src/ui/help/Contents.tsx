/** The first view of Help: the pages about what is on screen, and then all pages in their groups. */
import type { ReactNode } from 'react';
import { QUESTIONS } from '../../engine/design/presets';
import { isScored } from '../../engine/sequences/design-generators';
import { MenuText } from '../MenuText';
import { useDraft } from '../state/design';
import { useOpenedPreset } from '../state/opened-preset';
import { useView } from '../state/view';
import { anchorOf } from './anchor';
import { ManualLink } from './ManualText';
import { PAGE_GROUPS, PAGES, type Page } from './pages';

/** The page of the manual that is about what is on screen. */
function useFittingFile(): string {
  const { tab, analysis } = useView();
  const draft = useDraft((state) => state.draft);
  if (analysis) return 'analysis.md';
  if (tab === 'Trial') return 'trial.md';
  if (draft.kind === 'sequences') return isScored(draft) ? 'tasks.md' : 'sequences.md';
  return Array.isArray(draft.edits) && draft.edits.length > 0 ? 'edits.md' : 'facts.md';
}

function PageLink({ page: { file, title, topic } }: { page: Pick<Page, 'file' | 'title' | 'topic'> }): ReactNode {
  return (
    <ManualLink href={file} className="page-link">
      <MenuText title={title} detail={topic} />
    </ManualLink>
  );
}

export function Contents(): ReactNode {
  const fittingFile = useFittingFile();
  const preset = useOpenedPreset()?.preset;
  const aboutPreset = preset && {
    file: `experiments.md#${anchorOf(QUESTIONS[preset.asks])}`,
    title: `The preset "${preset.name}"`,
    topic: 'What to look for, and what a trial of it shows',
  };
  const onScreen = [...PAGES.filter(({ file }) => file === fittingFile), ...(aboutPreset ? [aboutPreset] : [])];
  return (
    <>
      <section className="on-screen" aria-label="About what is on screen">
        <h3>About what is on screen</h3>
        {onScreen.map((page) => (
          <PageLink key={page.file} page={page} />
        ))}
        <p className="hint">For one setting, click the question mark after its help, or press F1 in its field.</p>
      </section>
      <div className="contents">
        {PAGE_GROUPS.map(({ title, pages }) => (
          <section key={title}>
            <h3>{title}</h3>
            {pages.map((page) => (
              <PageLink key={page.file} page={page} />
            ))}
          </section>
        ))}
      </div>
    </>
  );
}

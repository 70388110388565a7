/** The "More statistics" section of the preview. */
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Figure, Section } from '../../engine/analysis/preview';
import { showScope, usePreview } from '../state/preview';
import { Charts } from './Charts';
import { Headline } from './Headline';

/** The statistics that every design has, which are worked out only while they are unfolded. */
export function MoreStatistics({
  figures,
  sections,
}: {
  figures: readonly Figure[];
  sections: readonly Section[];
}): ReactNode {
  const isOpen = usePreview(({ scope }) => scope === 'all');
  return (
    <details
      className="general"
      open={isOpen}
      onToggle={({ currentTarget: { open } }) => open !== isOpen && showScope(open ? 'all' : 'main')}
    >
      <summary className="card">
        <h2>More statistics</h2>
        <span className="hint">Token frequencies, lengths and coherence</span>
        <ChevronRight />
      </summary>
      {isOpen && (
        <div className="preview-content" aria-busy={sections.length === 0}>
          {figures.length > 0 && <Headline figures={figures} />}
          <Charts sections={sections} />
        </div>
      )}
    </details>
  );
}

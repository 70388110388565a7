/** The "More statistics" section of the preview. */
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Figure, Section } from '../../engine/analysis/preview';
import type { Kind } from '../../engine/design/design';
import { showScope, usePreview } from '../state/preview';
import { Charts } from './Charts';
import { Headline } from './Headline';

const CONTENTS: Record<Kind, string> = {
  facts: 'The vocabulary, and the lengths of sentences',
  sequences: 'Many rows at once, their lengths, entropy and patterns',
};

/** The statistics that say little about this design, which are worked out only while they are unfolded. */
export function MoreStatistics({
  kind,
  figures,
  sections,
}: {
  kind: Kind;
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
        <span className="hint">{CONTENTS[kind]}</span>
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

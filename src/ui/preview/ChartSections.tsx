import { memo, type ReactNode } from 'react';
import type { Section } from '../../engine/analysis/chart';
import type { Design } from '../../engine/design/design';
import { ChartCard } from '../charts/ChartCard';
import { EditView } from '../facts/EditView';
import { GraphTable } from '../facts/GraphTable';
import { IndexField } from '../IndexField';
import { showRelationship, usePreview } from '../state/preview';

function RelationshipPicker({ count }: { count: number }): ReactNode {
  const relationship = usePreview((state) => Math.min(state.relationship, count - 1));
  return <IndexField label="Show relationship" value={relationship} count={count} onChange={showRelationship} />;
}

export interface ChartSectionsProps {
  readonly design?: Design;
  readonly sections: readonly Section[];
}

export default memo(function ChartSections({ design, sections }: ChartSectionsProps): ReactNode {
  const drawn = sections.map(({ id, title, charts }) => (
    <section key={id} aria-label={title}>
      <header className="section-header">
        <h2>{title}</h2>
        {id === 'graph' && design?.kind === 'facts' && design.relationships > 1 && (
          <RelationshipPicker count={design.relationships} />
        )}
      </header>
      <div className="chart-grid">
        {id === 'graph' && design?.kind === 'facts' && <GraphTable design={design} />}
        {charts.map((chart) => (
          <ChartCard key={chart.id} chart={chart} />
        ))}
      </div>
    </section>
  ));
  return (
    <>
      {design?.kind === 'facts' && design.edits.length > 0 && <EditView design={design} />}
      {drawn}
    </>
  );
});

/** Lays out the preview's charts, section by section. */
import { memo, type ReactNode } from 'react';
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import { loneValueOf } from '../../engine/analysis/charts/chart-as-number';
import { PRESENTATIONS } from '../../engine/analysis/facts/presentation';
import type { Section } from '../../engine/analysis/preview';
import type { Design } from '../../engine/design/design';
import { namesOf } from '../../engine/facts/language/names';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { ChartCard } from '../charts/ChartCard';
import { EditView } from '../facts/EditView';
import { GraphTable } from '../facts/GraphTable';
import { shortLabel } from '../facts/short-label';
import { IndexField } from '../IndexField';
import { showRelationship, usePreview } from '../state/preview';

function RelationshipPicker({ design }: { design: FactsDesign }): ReactNode {
  const count = design.relationships;
  const relationship = usePreview((state) => Math.min(state.relationship, count - 1));
  if (!PRESENTATIONS[design.language].isProse)
    return <IndexField label="Show relationship" value={relationship} count={count} onChange={showRelationship} />;
  const names = namesOf(design, true);
  return (
    <span className="index-field">
      <label>
        Show relationship
        <select
          className="text-input"
          value={relationship}
          onChange={({ target }) => showRelationship(Number(target.value))}
        >
          {indexesUpTo(count).map((each) => (
            <option key={each} value={each}>
              {shortLabel(names.relationship(each))}
            </option>
          ))}
        </select>
      </label>
    </span>
  );
}

export interface ChartSectionsProps {
  readonly design?: Design;
  readonly sections: readonly Section[];
}

function ChartSection({ design, section: { id, title, charts } }: { design?: Design; section: Section }): ReactNode {
  const graph = id === 'graph' && design?.kind === 'facts' ? design : undefined;
  const [numbers, plots] = [true, false].map((isLone) =>
    charts
      .filter((chart) => Boolean(loneValueOf(chart)) === isLone)
      .map((chart) => <ChartCard key={chart.id} chart={chart} />),
  );
  return (
    <section aria-label={title}>
      <header className={id === 'main' ? 'unseen' : 'section-header'}>
        <h2>{title}</h2>
        {graph && graph.relationships > 1 && <RelationshipPicker design={graph} />}
      </header>
      <div className="chart-grid">
        {graph && <GraphTable design={graph} />}
        {plots}
      </div>
      {numbers.length > 0 && <div className="lone-values">{numbers}</div>}
    </section>
  );
}

export default memo(function ChartSections({ design, sections }: ChartSectionsProps): ReactNode {
  return (
    <>
      {design?.kind === 'facts' && design.edits.length > 0 && <EditView design={design} />}
      {sections.map((section) => (
        <ChartSection key={section.id} design={design} section={section} />
      ))}
    </>
  );
});

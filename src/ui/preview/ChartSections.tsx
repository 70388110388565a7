/** Lays out the preview's charts, section by section. */
import { memo, type ReactNode } from 'react';
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import { loneValueOf } from '../../engine/analysis/charts/chart-as-number';
import type { Section } from '../../engine/analysis/preview';
import type { Design } from '../../engine/design/design';
import { namesOf } from '../../engine/facts/language/names';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { ChartCard } from '../charts/ChartCard';
import { EditView } from '../facts/EditView';
import { GraphTable } from '../facts/GraphTable';
import { Neighbourhood } from '../facts/Neighbourhood';
import { shortLabel } from '../facts/short-label';
import { IndexField } from '../IndexField';
import { showRelationship, usePreview } from '../state/preview';

/** Among more relationships without names than this, a number is quicker to type than to find in a list. */
const MAX_LISTED_NUMBERS = 100;

function RelationshipPicker({ design }: { design: FactsDesign }): ReactNode {
  const count = design.relationships;
  const relationship = usePreview((state) => Math.min(state.relationship, count - 1));
  const names = namesOf(design, true);
  if (!names.areNamed && count > MAX_LISTED_NUMBERS)
    return <IndexField label="Show relationship" value={relationship} count={count} onChange={showRelationship} />;
  return (
    <span className="index-field">
      <label>
        Show
        <select
          className="text-input"
          aria-label="Show relationship"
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

interface SectionProps {
  readonly design?: Design;
  readonly section: Section;
}

/** The picker of the relationship stands above the chart that it changes. */
function SectionHeading({ design, section: { title, charts } }: SectionProps): ReactNode {
  const hasChoice =
    design?.kind === 'facts' && design.relationships > 1 && charts.some(({ id }) => id === 'subjects-per-object');
  return (
    <>
      <h2>{title}</h2>
      {hasChoice && <RelationshipPicker design={design} />}
    </>
  );
}

/** The chart that stands beside the sentences. */
function LeadSection({ design, section }: SectionProps): ReactNode {
  return (
    <section className="card lead-section" aria-label={section.title}>
      <header className="card-header">
        <SectionHeading design={design} section={section} />
      </header>
      <div className="lead-charts">
        {section.charts.map((chart) => (
          <ChartCard key={chart.id} chart={chart} />
        ))}
      </div>
    </section>
  );
}

function ChartSection({ design, section }: SectionProps): ReactNode {
  const { id, title, charts } = section;
  const graph = id === 'graph' && design?.kind === 'facts' ? design : undefined;
  const [numbers, plots] = [true, false].map((isLone) =>
    charts
      .filter((chart) => Boolean(loneValueOf(chart)) === isLone)
      .map((chart) => <ChartCard key={chart.id} chart={chart} />),
  );
  return (
    <>
      {graph && graph.edits.length > 0 && <EditView design={graph} />}
      <section aria-label={title}>
        <header className={id === 'main' ? 'unseen' : 'section-header'}>
          <SectionHeading design={design} section={section} />
        </header>
        <div className="section-body">
          {graph && (
            <div className="sample-cards">
              <GraphTable design={graph} />
              <Neighbourhood design={graph} />
            </div>
          )}
          {plots.length > 0 && <div className="chart-grid">{plots}</div>}
          {numbers.length > 0 && <div className="lone-values">{numbers}</div>}
        </div>
      </section>
    </>
  );
}

export default memo(function ChartSections({ design, sections }: ChartSectionsProps): ReactNode {
  return sections.map((section) => {
    const Shown = section.id === 'lead' ? LeadSection : ChartSection;
    return <Shown key={section.id} design={design} section={section} />;
  });
});

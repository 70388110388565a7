/** The card that draws the selected subject with its facts. */
import { type ReactNode, useCallback } from 'react';
import type { SubjectRow } from '../../engine/analysis/facts/facts-samples';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { countOf } from '../../engine/settings/numbers';
import type { Question } from '../../worker/previewer';
import { IndexField } from '../IndexField';
import { useAnswer } from '../state/answers';
import { MAX_DRAWN, SubjectDrawing } from './SubjectDrawing';
import { selectSubject, useSelectedSubject } from './selection';

function captionOf({ facts, ownFacts, notes }: SubjectRow, relationships: number): string {
  const present = facts.filter(({ object }) => object !== null).length;
  const isCut = present > MAX_DRAWN || (ownFacts === undefined && facts.length < relationships);
  const all = ownFacts === undefined ? countOf(relationships, 'relationship') : countOf(ownFacts, 'fact');
  const parts = [
    isCut ? `The first of ${all}` : countOf(present, 'fact'),
    facts.some(({ minority }) => minority !== null) && 'a minority object follows “or”',
    ...notes,
  ];
  return parts.filter(Boolean).join(' · ');
}

export function Neighbourhood({ design }: { design: FactsDesign }): ReactNode {
  const subject = useSelectedSubject(design);
  const question: Question<SubjectRow[]> = useCallback((api) => api.subjects(subject, 1), [subject]);
  const row = useAnswer(design, question)?.[0];
  const isBroad = design.num_nested_objects > 0 || design.minority_position_entity_frac > 0;
  return (
    <section className="card sample-card" aria-label="Neighbourhood" data-broad={isBroad}>
      <header className="card-header">
        <h2>Neighbourhood</h2>
        <IndexField label="Subject" value={subject} count={design.subjects} onChange={selectSubject} />
      </header>
      <div className="neighbourhood">{row && <SubjectDrawing row={row} />}</div>
      <footer className="card-footer hint">{row && captionOf(row, design.relationships)}</footer>
    </section>
  );
}

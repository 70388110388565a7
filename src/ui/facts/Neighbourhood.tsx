import { type ReactNode, useCallback } from 'react';
import type { Tone } from '../../engine/analysis/chart';
import type { SubjectFact, SubjectRow } from '../../engine/analysis/facts-samples';
import type { FactsDesign } from '../../engine/facts/schema';
import { countOf } from '../../engine/settings/numbers';
import type { Question } from '../../worker/previewer';
import { IndexField } from '../IndexField';
import { useAnswer } from '../state/preview';
import { selectSubject, useSelectedSubject } from './selection';

const MAX_DRAWN = 6;
const HEIGHT = 228;
const NODE_HEIGHT = 22;
const MAX_ROW_HEIGHT = 52;
const CHARACTER_WIDTH = 6.6;
const BEND = 42;
const MIDDLE = HEIGHT / 2;

interface Box {
  readonly left: number;
  readonly right: number;
  readonly y: number;
  readonly text: string;
}

function boxAt(left: number, y: number, text: string): Box {
  return { left, right: left + 16 + text.length * CHARACTER_WIDTH, y, text };
}

function Node({ box, tone }: { box: Box; tone: Tone }): ReactNode {
  return (
    <g className="node" data-tone={tone}>
      <rect x={box.left} y={box.y - NODE_HEIGHT / 2} width={box.right - box.left} height={NODE_HEIGHT} rx={6} />
      <text x={(box.left + box.right) / 2} y={box.y}>
        {box.text}
      </text>
    </g>
  );
}

function objectText({ object, minority }: SubjectFact): string {
  return `object ${object}${minority === null ? '' : ` or ${minority}`}`;
}

/** The boxes of each drawn fact, in columns that are as wide as their longest text. */
function layOut({ subject, facts }: SubjectRow): { subject: Box; objects: Box[]; nested: Box[]; width: number } {
  const drawn = facts.slice(0, MAX_DRAWN);
  const rowHeight = Math.min(MAX_ROW_HEIGHT, (HEIGHT - 12) / drawn.length);
  const yOf = (place: number): number => MIDDLE + (place - (drawn.length - 1) / 2) * rowHeight;
  const rightOf = (boxes: Box[]): number => Math.max(...boxes.map(({ right }) => right));

  const subjectBox = boxAt(1, MIDDLE, `subject ${subject}`);
  const objects = drawn.map((fact, place) => boxAt(subjectBox.right + 2 * BEND, yOf(place), objectText(fact)));
  const nested = drawn.flatMap((fact, place) =>
    fact.nested === null ? [] : [boxAt(rightOf(objects) + 20, yOf(place), `nested ${fact.nested}`)],
  );
  return { subject: subjectBox, objects, nested, width: rightOf([...objects, ...nested]) + 1 };
}

function Drawing({ row }: { row: SubjectRow }): ReactNode {
  const { subject, objects, nested, width } = layOut(row);
  const middle = subject.right + BEND / 2;
  return (
    <svg viewBox={`0 0 ${width} ${HEIGHT}`} role="img" aria-label={`The facts of subject ${row.subject}`}>
      {objects.map((object, place) => (
        <g key={object.y}>
          <path
            className="edge"
            d={`M${subject.right},${MIDDLE} C${middle},${MIDDLE} ${middle},${object.y} ${subject.right + BEND},${object.y} H${(nested[place] ?? object).left}`}
          />
          <text className="edge-label" data-tone="relationship" x={object.left - BEND / 2} y={object.y - 9}>
            rel. {place}
          </text>
          <Node box={object} tone="object" />
          {nested[place] && <Node box={nested[place]} tone="nested" />}
        </g>
      ))}
      <Node box={subject} tone="subject" />
    </svg>
  );
}

function captionOf({ facts, asked, heldOut }: SubjectRow, relationships: number): string {
  const notes = [
    relationships > MAX_DRAWN ? `First ${MAX_DRAWN} of ${relationships} facts` : countOf(relationships, 'fact'),
    facts.some(({ minority }) => minority !== null) && 'minority after "or"',
    heldOut && 'nested facts held out',
    asked && 'in questions',
  ];
  return notes.filter(Boolean).join(' · ');
}

export function Neighbourhood({ design }: { design: FactsDesign }): ReactNode {
  const subject = useSelectedSubject(design);
  const question: Question<SubjectRow[]> = useCallback((api) => api.subjects(subject, 1), [subject]);
  const row = useAnswer(design, question)?.[0];
  return (
    <section className="card sample-card" aria-label="Neighbourhood">
      <header className="card-header">
        <h2>Neighbourhood</h2>
        <IndexField label="Subject" value={subject} count={design.subjects} onChange={selectSubject} />
      </header>
      <div className="neighbourhood">{row && <Drawing row={row} />}</div>
      <footer className="card-footer hint">{row && captionOf(row, design.relationships)}</footer>
    </section>
  );
}

/** Draws one subject and its facts as a small graph. */
import type { ReactNode } from 'react';
import type { Tone } from '../../engine/analysis/charts/tones';
import type { Mark } from '../../engine/analysis/facts/edit-preview';
import type { SubjectFact, SubjectRow } from '../../engine/analysis/facts/facts-samples';
import { shortLabel } from './short-label';

export const MAX_DRAWN = 6;
const HEIGHT = 228;
const MIDDLE = HEIGHT / 2;
const NODE_HEIGHT = 22;
const MAX_ROW_HEIGHT = 52;
const CHARACTER_WIDTH = 6.6;
const BEND = 42;

interface Box {
  readonly left: number;
  readonly right: number;
  readonly y: number;
  readonly text: string;
  readonly mark?: Mark;
}

/** The text of a box: a name, any minority object, and what an edit makes of it. An index follows its noun. */
function textOf(row: SubjectRow, noun: string, names: readonly (string | null)[], mark?: Mark): string {
  const short = (name: string): string => shortLabel(name, row.nameLength);
  const present = names
    .filter((name) => name !== null)
    .map(short)
    .join(' or ');
  // A taught fact is trained on as it is.
  const isKept = mark?.column === 'object' && mark.to === names[0];
  const change = mark && !isKept ? ` → ${short(mark.to)}` : '';
  return (row.areNamed ? present : `${noun} ${present}`) + change;
}

function boxAt(left: number, y: number, text: string, mark?: Mark): Box {
  return { left, right: left + 16 + text.length * CHARACTER_WIDTH, y, text, mark };
}

function Node({ box, tone }: { box: Box; tone: Tone }): ReactNode {
  const state = box.mark && (box.mark.isRipple ? 'ripple' : 'changed');
  return (
    <g className="node" data-tone={tone} data-state={state}>
      <rect x={box.left} y={box.y - NODE_HEIGHT / 2} width={box.right - box.left} height={NODE_HEIGHT} rx={6} />
      <text x={(box.left + box.right) / 2} y={box.y}>
        {box.text}
      </text>
    </g>
  );
}

interface Layout {
  readonly subject: Box;
  readonly branches: readonly { readonly fact: SubjectFact; readonly object: Box; readonly nested?: Box }[];
  readonly width: number;
}

/** Columns are as wide as their longest text. Marked facts are always among those drawn. */
function layOut(row: SubjectRow, marks: readonly Mark[]): Layout {
  const markOf = ({ relationship }: SubjectFact, column?: Mark['column']): Mark | undefined =>
    marks.find((mark) => mark.relationship === relationship && mark.column === (column ?? mark.column));
  const present = row.facts.filter(({ object }) => object !== null);
  const chosen = present.toSorted((a, b) => Number(!markOf(a)) - Number(!markOf(b))).slice(0, MAX_DRAWN);
  const facts = present.filter((fact) => chosen.includes(fact));
  const rowHeight = Math.min(MAX_ROW_HEIGHT, (HEIGHT - 12) / facts.length);

  const subject = boxAt(2, MIDDLE, textOf(row, 'subject', [row.name]));
  const labelWidth = Math.max(BEND, ...facts.map((fact) => 8 + shortLabel(fact.relationshipName).length * 5.8));
  const objects = facts.map((fact, place) => {
    const mark = markOf(fact, 'object');
    return boxAt(
      subject.right + BEND + labelWidth,
      MIDDLE + (place - (facts.length - 1) / 2) * rowHeight,
      textOf(row, 'object', [fact.object, fact.minority], mark),
      mark,
    );
  });
  const objectsEnd = Math.max(subject.right, ...objects.map(({ right }) => right));
  const branches = facts.map((fact, place) => {
    const object = objects[place];
    if (fact.nested === null) return { fact, object };
    const mark = markOf(fact, 'nested');
    return { fact, object, nested: boxAt(objectsEnd + 20, object.y, textOf(row, 'nested', [fact.nested], mark), mark) };
  });
  return { subject, branches, width: Math.max(objectsEnd, ...branches.map(({ nested }) => nested?.right ?? 0)) + 2 };
}

/** One subject with its objects and their nested objects. */
export function SubjectDrawing({ row, marks = [] }: { row: SubjectRow; marks?: readonly Mark[] }): ReactNode {
  const { subject, branches, width } = layOut(row, marks);
  const middle = subject.right + BEND / 2;
  return (
    <svg viewBox={`0 0 ${width} ${HEIGHT}`} role="img" aria-label={`The facts of subject ${row.name}`}>
      {branches.map(({ fact, object, nested }) => (
        <g key={fact.relationship}>
          <path
            className="edge"
            d={`M${subject.right},${MIDDLE} C${middle},${MIDDLE} ${middle},${object.y} ${subject.right + BEND},${object.y} H${(nested ?? object).left}`}
          />
          <text
            className="edge-label"
            data-tone="relationship"
            x={(subject.right + BEND + object.left) / 2}
            y={object.y - 9}
          >
            {shortLabel(fact.relationshipName)}
          </text>
          <Node box={object} tone="object" />
          {nested && <Node box={nested} tone="nested" />}
        </g>
      ))}
      <Node box={subject} tone="subject" />
    </svg>
  );
}

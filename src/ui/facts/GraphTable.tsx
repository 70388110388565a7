/** A scrolling table of every subject's facts, which fetches only the rows in view. */
import './GraphTable.css';
import { type ReactNode, useCallback, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { SubjectFact, SubjectRow } from '../../engine/analysis/facts/facts-samples';
import { isEven } from '../../engine/facts/exposure/exposure';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { formatCount } from '../../engine/settings/numbers';
import type { Question } from '../../worker/previewer';
import { useAnswer } from '../state/answers';
import { FactButton } from './FactButton';
import { selectSubject, useSelectedSubject } from './selection';
import { shortLabel } from './short-label';

const VISIBLE_ROWS = 8;
/** With more relationships than this, the Tab key stops only at the facts of the selected row. */
const MAX_TABBED_RELATIONSHIPS = 8;
const ROW_PIXELS = 28;
/** Browsers cap an element's height, so past this one a pixel of scrolling stands for more than part of a row. */
const MAX_SCROLL_PIXELS = 8_000_000;

interface RowProps {
  readonly subject: number;
  /** Whether the Tab key passes over the row's facts. */
  readonly isSkipped: boolean;
}

function ObjectName({ subject, isSkipped, fact, text }: RowProps & { fact: SubjectFact; text: string }): ReactNode {
  return (
    <FactButton fact={{ head: subject, relationship: fact.relationship }} isSkipped={isSkipped}>
      <span data-tone="object">{text}</span>
    </FactButton>
  );
}

function Cell({ fact, ...row }: RowProps & { fact: SubjectFact }): ReactNode {
  return (
    <td>
      {fact.object !== null && <ObjectName {...row} fact={fact} text={fact.object} />}
      {fact.minority !== null && <span title="Minority object"> or {fact.minority}</span>}
      {fact.nested !== null && (
        <span data-tone="nested" title="Nested object">
          {' → '}
          {fact.nested}
        </span>
      )}
    </td>
  );
}

/** In a sparse graph a column for each relationship would be nearly empty, so a subject's facts stand side by side. */
function OwnFacts({ facts, count, ...row }: RowProps & { facts: readonly SubjectFact[]; count: number }): ReactNode {
  return (
    <td className="own-facts">
      {facts.map((fact) => (
        <span key={fact.relationship} title={`${fact.relationshipName}: ${fact.object}`}>
          <span data-tone="relationship">{shortLabel(fact.relationshipName)}</span>{' '}
          {fact.object !== null && <ObjectName {...row} fact={fact} text={shortLabel(fact.object)} />}
        </span>
      ))}
      {count > facts.length && <span>{formatCount(count - facts.length)} more in table.csv</span>}
    </td>
  );
}

/** The table stays in view while an empty element below it scrolls, and shows the rows of that scroll position. */
function ScrollingTable({ design }: { design: FactsDesign }): ReactNode {
  const selected = useSelectedSubject(design);
  const scroller = useRef<HTMLElement>(null);
  const [scrolledTo, setScrolledTo] = useState(0);
  const lastFirst = Math.max(0, design.subjects - VISIBLE_ROWS);
  const first = Math.min(scrolledTo, lastFirst);
  const scrollPixels = Math.min(lastFirst * ROW_PIXELS, MAX_SCROLL_PIXELS);
  // Scrolling to a subject lands on a whole pixel, which in a long table is some rows away from it.
  const revealedAt = useRef<number>(undefined);

  const reveal = useEffectEvent((subject: number) => {
    if (subject >= first && subject < first + VISIBLE_ROWS) return;
    setScrolledTo(subject);
    scroller.current?.scrollTo({ top: (subject / Math.max(1, lastFirst)) * scrollPixels });
    revealedAt.current = scroller.current?.scrollTop;
  });
  useEffect(() => reveal(selected), [selected]);

  const question: Question<SubjectRow[]> = useCallback((api) => api.subjects(first, VISIBLE_ROWS), [first]);
  const rows = useAnswer(design, question) ?? [];
  const isSparse = rows[0]?.ownFacts !== undefined;
  const columns = isSparse ? [] : (rows[0]?.facts ?? []);
  const hidden = isSparse ? 0 : design.relationships - columns.length;
  const isSkipped = (subject: number): boolean =>
    design.relationships > MAX_TABBED_RELATIONSHIPS && subject !== selected;
  const hasNotes =
    design.questions_frac > 0 || design.nested_holdout_frac > 0 || design.reversed_frac > 0 || !isEven(design);
  return (
    <section
      ref={scroller}
      className="graph-table"
      aria-label="Objects of each subject"
      onScroll={({ currentTarget: { scrollTop } }) => {
        if (scrollTop === revealedAt.current) return;
        revealedAt.current = undefined;
        setScrolledTo(Math.round((scrollTop / Math.max(1, scrollPixels)) * lastFirst));
      }}
    >
      <div className="graph-table-view">
        <table>
          <thead>
            <tr>
              <th data-tone="subject">subject</th>
              {columns.map(({ relationship, relationshipName }) => (
                <th key={relationship} data-tone="relationship" title={`relationship ${relationship}`}>
                  {relationshipName}
                </th>
              ))}
              {isSparse && <th className="own-facts">its relationships and objects</th>}
              {hidden > 0 && <th>{formatCount(hidden)} more in table.csv</th>}
              {hasNotes && <th>notes</th>}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ subject, name, facts, ownFacts = 0, notes }) => (
              <tr key={subject} className={subject === selected ? 'selected' : undefined}>
                <th scope="row">
                  <button
                    type="button"
                    data-tone="subject"
                    aria-pressed={subject === selected}
                    onClick={() => selectSubject(subject)}
                  >
                    {name}
                  </button>
                </th>
                {isSparse ? (
                  <OwnFacts subject={subject} isSkipped={isSkipped(subject)} facts={facts} count={ownFacts} />
                ) : (
                  facts.map((fact) => (
                    <Cell key={fact.relationship} subject={subject} isSkipped={isSkipped(subject)} fact={fact} />
                  ))
                )}
                {hidden > 0 && <td>…</td>}
                {hasNotes && <td className="notes">{notes.join(', ')}</td>}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div style={{ height: scrollPixels }} />
    </section>
  );
}

export function GraphTable({ design }: { design: FactsDesign }): ReactNode {
  return (
    <figure className="card chart sample-card">
      <figcaption>
        <h3>Graph</h3>
        <p className="hint">
          The object of each subject and relationship. Pick a row to draw it, or an object to edit it.
        </p>
      </figcaption>
      <ScrollingTable design={design} />
    </figure>
  );
}

/** The preview's diagram of an edit's ripples, with the model's own answers before and after the edit. */
import './explore.css';
import './RealRipples.css';
import { type ReactNode, useCallback, useState } from 'react';
import type { RealAnswer, RippleDiagram, RippleResult } from '../../../trial/explore/real-ripples';
import { InTurn } from '../../charts/InTurn';
import { type BoxAnswers, SubjectDrawing } from '../../facts/SubjectDrawing';
import { shortLabel } from '../../facts/short-label';
import { modelTitleOf } from './edit-names';
import { ListField } from './ListField';
import type { RunProps } from './ModelExplorer';
import { ModelNotes } from './ModelNotes';
import { type ModelQuestion, useModelAnswer, useModelOfReport } from './model-questions';

const TITLE = "The model's own ripples";
const NOTE_KINDS: Record<RippleResult, BoxAnswers['noteKind']> = {
  took: 'good',
  followed: 'good',
  right: 'plain',
  stayed: 'caution',
  wrong: 'caution',
  broke: 'fault',
};

function noteOn({ result, intended }: RealAnswer): string {
  const isAsIntended = result === 'took' || result === 'followed' || result === 'right';
  return isAsIntended ? `✓ ${result}` : `✗ ${result}; should be ${shortLabel(intended, 28)}`;
}

function describeAnswer(answer: RealAnswer): string {
  const { before, after } = answer;
  return `${before === after ? before : `${before} → ${after}`} (${noteOn(answer)})`;
}

function Diagram({ diagram: { row, marks, answers, throughSubject } }: { diagram: RippleDiagram }): ReactNode {
  const boxes = answers.map((answer) => ({ ...answer, note: noteOn(answer), noteKind: NOTE_KINDS[answer.result] }));
  const nameOf = ({ relationship, column }: RealAnswer): string => {
    const name = row.facts.find((fact) => fact.relationship === relationship)?.relationshipName;
    return column === 'nested' ? `nested ${name}` : `${name}`;
  };
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide diagram. */}
      <div className="neighbourhood" tabIndex={0}>
        <SubjectDrawing row={row} marks={marks} answers={boxes} />
      </div>
      <ul className="unseen">
        {answers.map((answer) => (
          <li key={`${answer.column} ${answer.relationship}`}>
            {nameOf(answer)}: {describeAnswer(answer)}
          </li>
        ))}
      </ul>
      {throughSubject && (
        <p className="card-footer hint">
          Asked through the subject, the edited fact is {describeAnswer(throughSubject)}.
        </p>
      )}
    </>
  );
}

/** It renders nothing without the run's weights, which `ModelExplorer` offers to make again. */
export function RealRipples({ design, report, edit }: RunProps & { readonly edit: number }): ReactNode {
  const found = useModelOfReport(design, report);
  const [wanted, setWanted] = useState<number>();
  const question: ModelQuestion<RippleDiagram | undefined> = useCallback(
    (api) => api.rippleDiagram(edit, wanted),
    [edit, wanted],
  );
  const { answer, failure, isAwaited } = useModelAnswer(found.status === 'ready' ? found.model : undefined, question);
  if (failure) return <p className="card model-wait problem">The ripples could not be drawn: {failure}</p>;
  if (!answer || found.status !== 'ready') return null;
  const { change, changes } = answer;
  return (
    <InTurn>
      <figure className="card real-ripples" aria-label={TITLE} aria-busy={isAwaited}>
        <figcaption className="explorer-caption">
          <div>
            <h3>{TITLE}</h3>
            <p className="hint">
              {report.runs ? "The first run's answers" : 'Its answers'} before →{' '}
              {modelTitleOf(design, edit).toLowerCase()}. A bold box is edited, and a dashed one should follow.
            </p>
          </div>
          {changes.length > 1 && (
            <ListField
              label="About"
              names={changes.map(({ name }) => shortLabel(name, 28))}
              value={changes.findIndex((other) => other.change === (wanted ?? change))}
              onChange={(place) => setWanted(changes[place].change)}
            />
          )}
        </figcaption>
        <ModelNotes report={report} difference={found.difference} />
        <Diagram diagram={answer} />
      </figure>
    </InTurn>
  );
}

/** A table of some prompts, with the right answer and the model's. */

import type { ReactNode } from 'react';
import type { AnswerWord } from '../../trial/data/trial-data';
import type { Sample } from '../../trial/training/sample-answers';
import { InTurn } from '../charts/InTurn';
import { PlainTable } from '../PlainTable';

function Tokens({ words }: { words: readonly AnswerWord[] }): ReactNode {
  const placed = words.map((word, place) => ({ ...word, place }));
  return placed.map(({ text, tone, isJoined, place }) => (
    <span key={place}>
      {place > 0 && !isJoined && ' '}
      <span className="token" data-tone={tone}>
        {text}
      </span>
    </span>
  ));
}

export function Answers({ title, samples }: { title: string; samples: readonly Sample[] }): ReactNode {
  if (samples.length === 0) return null;
  const hasGroups = samples.some(({ group }) => group);
  const rows = samples.map((sample, place) => ({ ...sample, place }));
  return (
    <InTurn>
      <figure className={hasGroups ? 'card chart wide' : 'card chart'} aria-label={title}>
        <figcaption>
          <h3>{title}</h3>
          <p className="hint">Wrong answers are shown more often than they occur.</p>
        </figcaption>
        <PlainTable className="answers" headings={['Prompt', 'Right', 'Model']}>
          {rows.map(({ prompt, isCut, right, given, isRight, group, isBroken, place }) => (
            <tr key={place}>
              <td>
                {group && (
                  <span className="answer-group">
                    {group} {isBroken && <strong className="problem">Broken by the edit</strong>}
                  </span>
                )}
                {isCut && '… '}
                <Tokens words={prompt} />
              </td>
              <td>
                <Tokens words={right} />
              </td>
              <td>
                <Tokens words={given} />{' '}
                <span role="img" aria-label={isRight ? 'right' : 'wrong'} className={isRight ? 'hint' : 'problem'}>
                  {isRight ? '✓' : '✗'}
                </span>
              </td>
            </tr>
          ))}
        </PlainTable>
      </figure>
    </InTurn>
  );
}

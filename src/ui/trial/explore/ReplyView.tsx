/** A prompt, and the likeliest answers of the models before and after the edits, side by side. */
import './ReplyView.css';
import '../../facts/facts.css';
import type { CSSProperties, ReactNode } from 'react';
import type { Design } from '../../../engine/design/design';
import { formatPercent } from '../../../engine/settings/numbers';
import type { ListedAnswer, ModelReply } from '../../../trial/explore/ask-model';
import type { PromptProblem } from '../../../trial/explore/typed-words';
import { Words } from '../../facts/Words';
import { modelTitleOf } from './edit-names';
import type { ModelAnswer } from './model-questions';

/** A probability is never rounded to a certainty. */
function formatProbability(probability: number): string {
  if (probability < 0.001) return '<0.1%';
  return probability > 0.999 ? '>99.9%' : formatPercent(Math.round(probability * 1000) / 1000);
}

function AnswerList({ title, answers }: { title: string; answers: readonly ListedAnswer[] }): ReactNode {
  const placed = answers.map((answer, place) => ({ ...answer, place }));
  return (
    <div>
      <p className="hint">{title}</p>
      <ol className="likely-answers" aria-label={title}>
        {placed.map(({ text, role, gloss, tag, probability, place }) => (
          <li key={place} data-tone={role} style={{ '--share': probability } as CSSProperties}>
            <span className="answer-text">
              {text} {gloss && <span className="hint">{gloss}</span>}
            </span>
            {tag && <span className="tag">{tag}</span>}
            <span className="answer-probability">{formatProbability(probability)}</span>
          </li>
        ))}
      </ol>
    </div>
  );
}

interface ReplyViewProps {
  readonly design: Design;
  readonly reply: ModelAnswer<ModelReply | PromptProblem>;
}

export function ReplyView({ design, reply: { answer, failure, isAwaited } }: ReplyViewProps): ReactNode {
  const problem = failure ?? (answer && 'problem' in answer ? answer.problem : undefined);
  return (
    <div className="reply" aria-live="polite" aria-busy={isAwaited}>
      {problem && <p className="reply-problem">{problem}</p>}
      {answer && 'lists' in answer && (
        <>
          <p className="reply-prompt">
            {answer.isCut && '… '}
            <Words words={answer.words} /> <span className="hint">…</span>
          </p>
          <div className="reply-lists">
            {answer.lists.map(({ edit, answers }) => (
              <AnswerList key={edit ?? -1} title={modelTitleOf(design, edit)} answers={answers} />
            ))}
          </div>
        </>
      )}
    </div>
  );
}

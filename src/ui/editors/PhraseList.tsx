/** One list of a relationship's wordings, with an example of the one in hand and each problem beside its phrase. */
import { Plus, X } from 'lucide-react';
import { Fragment, type ReactNode, useId, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { type ExampleNames, exampleOf } from '../../engine/analysis/facts/phrase-example';
import { explainProblem } from '../../engine/design/labels';
import type { SentenceType } from '../../engine/facts/corpus/sentences';
import { LIMITS } from '../../engine/facts/settings/limits';
import { endGesture, useChecked } from '../state/design';

const NOUNS: Record<SentenceType, string> = {
  statement: 'Statement',
  question: 'Question',
  reversal: 'Reversed wording',
};

/** What a new phrase starts as. It is whole, so that adding one does not stop the preview. */
const STARTS: Record<SentenceType, string> = {
  statement: 'For {subject}, the {relationship} is given as {object}.',
  question: 'Which {relationship} is given for {subject}?',
  reversal: '{object} is the {relationship} given for {subject}.',
};

interface PhraseProps {
  readonly label: string;
  /** The field that problems of this phrase have. */
  readonly field: string;
  readonly text: string;
  onType(text: string): void;
  onFocus(): void;
  onRemove?(): void;
}

function Phrase({ label, field, text, onType, onFocus, onRemove }: PhraseProps): ReactNode {
  const id = useId();
  const { problems, warnings } = useChecked();
  const problem = problems.find((each) => each.field === field);
  const message = problem ?? warnings.find((each) => each.field === field);
  return (
    <div className="phrase">
      <textarea
        className="text-input"
        aria-label={label}
        aria-invalid={Boolean(problem)}
        aria-describedby={message && id}
        rows={2}
        value={text}
        onChange={({ target }) => onType(target.value)}
        onKeyDown={(event) => event.key === 'Enter' && !event.nativeEvent.isComposing && event.preventDefault()}
        onFocus={onFocus}
        onBlur={endGesture}
      />
      <button
        type="button"
        className="button quiet icon"
        aria-label={`Remove ${label}`}
        disabled={!onRemove}
        onClick={onRemove}
      >
        <X />
      </button>
      {message && (
        <p id={id} className={problem ? 'problem' : 'warning'} role={problem ? 'alert' : 'status'}>
          {explainProblem(message)}
        </p>
      )}
    </div>
  );
}

function Example({ phrase, type, names }: { phrase: string; type: SentenceType; names: ExampleNames }): ReactNode {
  const parts = exampleOf(phrase, type, names).map((part, place) => ({ ...part, place }));
  return (
    <figure className="phrase-example" aria-label="Example">
      {parts.map(({ text, role, place }) => (
        <span key={place} data-tone={role}>
          {text}
        </span>
      ))}
    </figure>
  );
}

interface PhraseListProps {
  readonly type: SentenceType;
  /** The path of the list in the design. */
  readonly path: string;
  readonly phrases: readonly string[];
  readonly names: ExampleNames;
  /** The place from which phrases are kept out of the corpus, and the words that say so. */
  readonly kept?: { readonly from: number; readonly note: string };
  /** A change by typing, which is part of one undo step. */
  onType(phrases: readonly string[]): void;
  onSet(phrases: readonly string[]): void;
}

export function PhraseList({ type, path, phrases, names, kept, onType, onSet }: PhraseListProps): ReactNode {
  const [focused, setFocused] = useState(0);
  const list = useRef<HTMLDivElement>(null);
  const rows = phrases.map((text, place) => ({ label: `${NOUNS[type]} ${place + 1}`, text, place }));
  // Several pasted lines become several phrases.
  const retype = (place: number, text: string): void => {
    const lines = text.split('\n').filter((line) => line.trim() !== '');
    onType(phrases.toSpliced(place, 1, ...(text.includes('\n') && lines.length > 0 ? lines : [text])));
  };
  // A new phrase goes before those that are kept out of the corpus, so that they stay out.
  const add = (): void => {
    const place = kept?.from ?? phrases.length;
    flushSync(() => onSet(phrases.toSpliced(place, 0, STARTS[type])));
    const field = list.current?.querySelectorAll('textarea')[place];
    field?.focus();
    field?.select();
  };
  return (
    <div ref={list} className="editor-list">
      <Example phrase={phrases[focused] ?? phrases[0] ?? ''} type={type} names={names} />
      {rows.map(({ label, text, place }) => (
        <Fragment key={label}>
          {place === kept?.from && <p className="hint phrases-kept">{kept.note}</p>}
          <Phrase
            label={label}
            field={`${path}.${place}`}
            text={text}
            onType={(typed) => retype(place, typed)}
            onFocus={() => setFocused(place)}
            onRemove={phrases.length > 1 ? () => onSet(phrases.toSpliced(place, 1)) : undefined}
          />
        </Fragment>
      ))}
      <button type="button" className="button" disabled={phrases.length >= LIMITS.phrases} onClick={add}>
        <Plus /> Add a {NOUNS[type].toLowerCase()}
      </button>
    </div>
  );
}

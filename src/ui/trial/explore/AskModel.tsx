/** The card in which a user picks or types a prompt, and sees the model's likeliest answers. */
import './AskModel.css';
import { type ReactNode, useCallback, useId, useMemo, useState } from 'react';
import { indexesUpTo } from '../../../engine/analysis/charts/bins';
import type { FactsMenu, ModelReply, PromptMenu } from '../../../trial/explore/ask-model';
import type { Prompt } from '../../../trial/explore/prompts';
import type { PromptProblem } from '../../../trial/explore/typed-words';
import { IndexField } from '../../IndexField';
import { Segmented } from '../../Segmented';
import { ASK_MODEL_ID } from '../focus';
import { ListField } from './ListField';
import { type KeptModel, type ModelQuestion, useModelAnswer } from './model-questions';
import { ReplyView } from './ReplyView';

const SOURCE_LABELS = { named: 'A fact', row: 'A row of a test', typed: 'Your own' };
const MAX_TYPED_ANSWER_TOKENS = 8;
const ANSWER_LENGTHS = indexesUpTo(MAX_TYPED_ANSWER_TOKENS).map((index) => String(index + 1));

type Source = keyof typeof SOURCE_LABELS;
type PromptOf<Type extends Source> = Extract<Prompt, { type: Type }>;

interface FieldsProps<Type extends Source> {
  readonly prompt: PromptOf<Type>;
  onChange(prompt: PromptOf<Type>): void;
}

function FactFields({ facts, prompt, onChange }: FieldsProps<'named'> & { facts: FactsMenu }): ReactNode {
  const listId = useId();
  const { subjects, lines, wordings } = facts;
  const suggestions = useMemo(() => subjects.map((name) => <option key={name} value={name} />), [subjects]);
  const { kind, relationship } = prompt.line;
  return (
    <>
      <label className="ask-field">
        Subject
        <input
          className="text-input"
          list={listId}
          spellCheck={false}
          value={prompt.subject}
          onFocus={({ target }) => target.select()}
          onChange={({ target }) => onChange({ ...prompt, subject: target.value })}
        />
      </label>
      <datalist id={listId}>{suggestions}</datalist>
      <ListField
        label="Relationship"
        names={lines.map(({ name }) => name)}
        value={lines.findIndex((line) => line.kind === kind && line.relationship === relationship)}
        onChange={(line) => onChange({ ...prompt, line: lines[line] })}
      />
      {wordings.length > 1 && (
        <ListField
          label="Wording"
          names={wordings}
          value={prompt.wording}
          onChange={(wording) => onChange({ ...prompt, wording })}
        />
      )}
    </>
  );
}

function RowFields({ sets, prompt, onChange }: FieldsProps<'row'> & Pick<PromptMenu, 'sets'>): ReactNode {
  const place = sets.findIndex(({ name }) => name === prompt.set);
  return (
    <>
      <ListField
        label="Test"
        names={sets.map(({ label }) => label)}
        value={place}
        onChange={(set) => onChange({ type: 'row', set: sets[set].name, row: 0 })}
      />
      <IndexField
        label="Row"
        value={prompt.row}
        count={sets[place].rows}
        onChange={(row) => onChange({ ...prompt, row })}
      />
    </>
  );
}

function TypedFields({ hasLength, prompt, onChange }: FieldsProps<'typed'> & { hasLength: boolean }): ReactNode {
  return (
    <>
      <label className="ask-field typed">
        Prompt
        <input
          className="text-input"
          spellCheck={false}
          autoCapitalize="off"
          value={prompt.text}
          onChange={({ target }) => onChange({ ...prompt, text: target.value })}
        />
      </label>
      {hasLength && (
        <ListField
          label="Tokens to answer"
          names={ANSWER_LENGTHS}
          value={prompt.answerTokens - 1}
          onChange={(index) => onChange({ ...prompt, answerTokens: index + 1 })}
        />
      )}
    </>
  );
}

function firstPromptsOf({ facts, mainSet }: PromptMenu): Partial<Record<Source, Prompt>> {
  const row: Prompt = { type: 'row', set: mainSet, row: 0 };
  if (!facts) return { row };
  const { subject, line } = facts.example;
  return { named: { type: 'named', subject, line: facts.lines[line], wording: 0 }, row };
}

/** A user's own prompt begins as the one on screen, which shows how its words are spelled. */
function typedPromptLike(reply?: ModelReply | PromptProblem): Prompt {
  const words = reply && 'words' in reply && !reply.isCut ? reply.words : [];
  return { type: 'typed', text: words.reduce((text, word) => text + word.text, '').trim(), answerTokens: 1 };
}

export function AskModel({ model, menu }: { model: KeptModel; menu: PromptMenu }): ReactNode {
  const { facts, sets } = menu;
  const [source, setSource] = useState<Source>(facts ? 'named' : 'row');
  const [prompts, setPrompts] = useState(() => firstPromptsOf(menu));
  const prompt = prompts[source] as Prompt;
  const question: ModelQuestion<ModelReply | PromptProblem> = useCallback((api) => api.ask(prompt), [prompt]);
  const reply = useModelAnswer(model, question);
  const change = (changed: Prompt): void => setPrompts((before) => ({ ...before, [changed.type]: changed }));
  const choose = (chosen: Source): void => {
    if (!prompts[chosen]) change(typedPromptLike(reply.answer));
    setSource(chosen);
  };
  return (
    <figure id={ASK_MODEL_ID} tabIndex={-1} className="card ask-model" aria-label="Ask the model">
      <figcaption className="explorer-caption">
        <div>
          <h3>Ask the model</h3>
          <p className="hint">
            Each probability is that of a whole answer
            {model.design.trial.model === 'free_transformer' && ', under one latent drawn from the prior'}.
          </p>
        </div>
        <Segmented
          label="Kind of prompt"
          options={facts ? (['named', 'row', 'typed'] as const) : (['row', 'typed'] as const)}
          value={source}
          labelOf={(option) => SOURCE_LABELS[option]}
          onChange={choose}
        />
      </figcaption>
      <div className="ask-fields">
        {prompt.type === 'named' && facts && <FactFields facts={facts} prompt={prompt} onChange={change} />}
        {prompt.type === 'row' && <RowFields sets={sets} prompt={prompt} onChange={change} />}
        {prompt.type === 'typed' && <TypedFields hasLength={!facts} prompt={prompt} onChange={change} />}
      </div>
      <ReplyView design={model.design} reply={reply} />
    </figure>
  );
}

/** The editor of the wordings of each relationship. A change to a built-in list makes it the user's own. */
import './PhrasesEditor.css';
import { type ReactNode, useMemo, useState } from 'react';
import { exampleNames } from '../../engine/analysis/facts/phrase-example';
import { explainProblem } from '../../engine/design/labels';
import type { SentenceType } from '../../engine/facts/corpus/sentences';
import { englishNamesOf } from '../../engine/facts/english/english-names';
import { phraseBookOf, relationshipFinder } from '../../engine/facts/english/phrase-book';
import { SUBJECT_OBJECT } from '../../engine/facts/graph/fact';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { quote } from '../../engine/settings/message-text';
import { wordsOfKey } from '../../engine/settings/setting';
import { Segmented } from '../Segmented';
import { check, editSetting, setSetting, useChecked, useDraft } from '../state/design';
import type { EditorProps } from './editor-props';
import {
  type OwnPhrases,
  ownList,
  ownPhrasesIn,
  type PhraseListName,
  withList,
  withoutRelationship,
} from './own-phrases';
import { PhraseList } from './PhraseList';
import { RelationshipName } from './RelationshipName';

const LISTS: Record<PhraseListName, { type: SentenceType; rule: string }> = {
  statements: { type: 'statement', rule: 'A statement has {subject} and then {object}.' },
  questions: { type: 'question', rule: 'A question has {subject}, and its answer follows it.' },
  reversed: { type: 'reversal', rule: 'A reversed wording has {object} and then {subject}.' },
};
const LIST_NAMES = Object.keys(LISTS) as PhraseListName[];

/** Which phrases at the end of a list the corpus never has. */
function keptOut(design: FactsDesign, list: PhraseListName, count: number): { from: number; note: string } | undefined {
  if (list === 'statements')
    return { from: Math.max(1, count - design.held_out_wordings), note: 'Held out: only probes have these' };
  return list === 'questions' ? { from: Math.max(1, count - 1), note: 'Kept for edits to teach' } : undefined;
}

interface OtherProblemsProps {
  readonly own: OwnPhrases;
  readonly shownPath: string;
  onShow(key: string, list: PhraseListName): void;
}

/** The problems of phrases that are not in view, each with a button that leads to its fix. */
function OtherProblems({ own, shownPath, onShow }: OtherProblemsProps): ReactNode {
  const { problems } = useChecked();
  return [...own.keys()].map((key) => {
    const ofKey = problems.find(({ field }) => field === `phrases.${key}`);
    const faulty = LIST_NAMES.find((list) => {
      const path = `phrases.${key}.${list}`;
      return path !== shownPath && problems.some(({ field }) => field?.startsWith(`${path}.`));
    });
    if (ofKey) {
      return (
        <p key={key} className="problem phrases-elsewhere" role="alert">
          {explainProblem(ofKey)}
          <button type="button" className="button" onClick={() => setSetting('phrases', withoutRelationship(own, key))}>
            Remove its phrases
          </button>
        </p>
      );
    }
    return (
      faulty && (
        <p key={key} className="problem phrases-elsewhere" role="alert">
          A phrase of {quote(key)} needs a fix.
          <button type="button" className="button" onClick={() => onShow(key, faulty)}>
            Show it
          </button>
        </p>
      )
    );
  });
}

/** The design without the user's phrases, which has the names and the built-in wordings even while a phrase is faulty. */
function useBuiltInDesign(): FactsDesign | undefined {
  const draft = useDraft((state) => state.draft);
  return useMemo(() => {
    const design = check(draft).design ?? check({ ...draft, phrases: {} }).design;
    return design?.kind === 'facts' ? { ...design, phrases: {} } : undefined;
  }, [draft]);
}

export default function PhrasesEditor({ setting, value }: EditorProps): ReactNode {
  const [wanted, setWanted] = useState(0);
  const [list, setList] = useState<PhraseListName>('statements');
  const design = useBuiltInDesign();
  if (!design) return <p className="hint">Correct the marked settings to see the wordings.</p>;

  const relationship = wanted >= 0 && wanted < design.relationships ? wanted : 0;
  const [own, find, names] = [ownPhrasesIn(value), relationshipFinder(design), englishNamesOf(design)];
  const keys = new Map([...own.keys()].map((key) => [find(key), key]));
  const name = names.relationship(relationship);
  // A design cannot have the key `__proto__`, and a column may be named like another one's number.
  const key =
    keys.get(relationship) ?? (find(name) === relationship && name !== '__proto__' ? name : `${relationship}`);
  const written = ownList(own, key, list);
  const phrases = written ?? phraseBookOf(design).of({ kind: SUBJECT_OBJECT, relationship })[list];
  const path = `phrases.${key}.${list}`;
  const set = (changed?: readonly string[]): void => setSetting(setting.key, withList(own, key, list, changed));
  const show = (otherKey: string, otherList: PhraseListName): void => {
    setWanted(find(otherKey));
    setList(otherList);
  };
  return (
    <div className="editor-list">
      <OtherProblems own={own} shownPath={path} onShow={show} />
      <select
        className="text-input"
        aria-label="Relationship to word"
        value={relationship}
        onChange={({ target }) => setWanted(Number(target.value))}
      >
        {Array.from({ length: design.relationships }, (_, each) => each).map((each) => (
          <option key={each} value={each}>
            {names.relationship(each)}
            {keys.has(each) && ' (your own)'}
          </option>
        ))}
      </select>
      <RelationshipName design={design} relationship={relationship} />
      <Segmented
        label="Kind of phrase"
        options={LIST_NAMES}
        value={list}
        labelOf={(name: PhraseListName) => wordsOfKey(name)}
        onChange={setList}
      />
      <p className="hint">
        {LISTS[list].rule} {written ? 'These are your own.' : 'These are built in; type to change them.'}
      </p>
      <PhraseList
        key={`${relationship} ${list}`}
        type={LISTS[list].type}
        path={path}
        phrases={phrases}
        names={exampleNames(design, relationship)}
        kept={keptOut(design, list, phrases.length)}
        onType={(changed) => editSetting(setting.key, withList(own, key, list, changed))}
        onSet={set}
      />
      <div className="phrases-actions">
        <button type="button" className="button" disabled={phrases.length < 2} onClick={() => set(phrases.slice(0, 1))}>
          Keep only the first
        </button>
        <button type="button" className="button" disabled={!written} onClick={() => set(undefined)}>
          Use the built-in ones
        </button>
      </div>
    </div>
  );
}

/** The editor of a grammar's rules, as text. */
import type { ReactNode } from 'react';
import { rulesAsText } from '../../engine/sequences/grammars/notations';
import type { Rules } from '../../engine/sequences/grammars/rules';
import { isRecord } from '../../engine/settings/is-record';
import { editSetting, endGesture } from '../state/design';
import type { EditorProps } from './editor-props';

const MOST_LINES = 12;

/** The draft keeps the text as it was typed, and the design has it as rules. */
export default function RulesEditor({ setting: { key, label }, value }: EditorProps): ReactNode {
  const text = isRecord(value) ? rulesAsText(value as Rules) : String(value ?? '');
  return (
    <textarea
      className="rules-editor"
      aria-label={label}
      rows={Math.max(2, Math.min(MOST_LINES, text.split('\n').length))}
      wrap="off"
      spellCheck={false}
      placeholder={'S -> A A | A 3\nA -> 1 2 | 2'}
      value={text}
      onChange={({ target }) => editSetting(key, target.value.trim() === '' ? null : target.value)}
      onBlur={endGesture}
    />
  );
}

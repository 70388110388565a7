/** The design as editable JSON or YAML, with problems marked on their lines. */

import { json } from '@codemirror/lang-json';
import { yaml } from '@codemirror/lang-yaml';
import { type Diagnostic, linter } from '@codemirror/lint';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { stringify } from 'yaml';
import { sumOf } from '../../engine/arithmetic/sum';
import { designToJson, openDesignQuickly } from '../../engine/design/design';
import { parseDesignText } from '../../engine/design/design-file';
import { isRecord } from '../../engine/settings/is-record';
import { describeProblem, InputError, type Problem } from '../../engine/settings/problem';
import { SourceEditor } from '../editors/SourceEditor';
import { editDraft, endGesture, shownSettings, useChecked, useDraft, useTextProblems } from '../state/design';
import type { Draft } from '../state/draft';

export type EditorLanguage = 'JSON' | 'YAML';

const GRAMMARS = { JSON: json(), YAML: yaml() };

/** A stored graph can be millions of numbers, so it is left out of the text and put back when that is read. */
function textOf(draft: Draft, language: EditorLanguage): string {
  const entries = shownSettings(draft).map(({ key }) => [key, draft[key]]);
  const settings = { version: 1, kind: draft.kind, ...Object.fromEntries(entries) };
  return language === 'JSON' ? designToJson(settings) : stringify(settings, { aliasDuplicateObjects: false });
}

function readInto(draft: Draft, text: string): readonly Problem[] {
  try {
    const settings = parseDesignText(text);
    const shown = new Set(shownSettings(draft).map(({ key }) => key));
    const keepsGraph = draft.stored_graph && isRecord(settings) && settings.kind !== 'sequences';
    const hidden = Object.fromEntries(Object.entries(draft).filter(([key]) => !shown.has(key)));
    editDraft(openDesignQuickly(keepsGraph ? { ...hidden, ...settings } : settings).design);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

/**
 * Marks the line that the problem names, or else the line of its key. An unknown key is quoted at the start of the
 * cause.
 */
function markOf(text: string, problem: Problem, severity: Diagnostic['severity']): Diagnostic {
  const lines = text.split('\n');
  const key = problem.field?.split('.')[0] ?? /^"(.*?)"/.exec(problem.cause)?.[1];
  const keyLine = lines.findIndex((line) => line.replace(/["'\s{]/g, '').startsWith(`${key}:`));
  const line = Math.min(lines.length - 1, problem.line ? problem.line - 1 : Math.max(0, keyLine));
  const from = sumOf(lines.slice(0, line), ({ length }) => length + 1);
  return { from, to: from + lines[line].length, severity, message: describeProblem(problem) };
}

interface Typed {
  readonly text: string;
  readonly language: EditorLanguage;
  /** The draft that the text gave, or that it left unchanged. */
  readonly draft: Draft;
  readonly problems: readonly Problem[];
}

/** The last typed text outlives the view, so that switching to the form and back loses nothing. */
let lastTyped: Typed | undefined;

export default function TextView({ language }: { language: EditorLanguage }): ReactNode {
  const draft = useDraft((state) => state.draft);
  const { problems, warnings } = useChecked();
  const [typed, setTyped] = useState(lastTyped);
  const current = typed?.draft === draft && typed.language === language ? typed : undefined;
  useEffect(() => {
    useTextProblems.setState({ problems: current?.problems ?? [] });
    return () => useTextProblems.setState({ problems: [] });
  }, [current]);

  const extensions = useMemo(() => {
    const marksIn = (text: string): Diagnostic[] => [
      ...problems.map((problem) => markOf(text, problem, 'error')),
      ...warnings.map((warning) => markOf(text, warning, 'warning')),
    ];
    return [GRAMMARS[language], linter(({ state }) => marksIn(state.doc.toString()), { delay: 100 })];
  }, [language, problems, warnings]);
  const change = (text: string): void => {
    const found = readInto(draft, text);
    lastTyped = { text, language, problems: found, draft: useDraft.getState().draft };
    setTyped(lastTyped);
  };
  return (
    <div className="text-view">
      <SourceEditor
        label={`Design as ${language}`}
        text={current?.text ?? textOf(draft, language)}
        extensions={extensions}
        onChange={change}
        onBlur={endGesture}
      />
      <div className="text-problems">
        <p className="problem" role="alert">
          {problems.map(describeProblem).join('\n')}
        </p>
        <p className="warning" role="status">
          {warnings.map(describeProblem).join('\n')}
        </p>
      </div>
    </div>
  );
}

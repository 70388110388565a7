/** Picks and loads the editor of a setting that is more than one number or choice. */
import './editors.css';
import { lazy, type ReactNode } from 'react';
import { labelOfValue } from '../../engine/design/labels';
import { MIXABLE } from '../../engine/sequences/design-generators';
import type { Control } from '../../engine/settings/setting';
import { Later } from '../Later';
import { TextField } from '../settings/TextField';
import { editSetting, endGesture } from '../state/design';
import type { EditorProps } from './editor-props';
import { NumberFields, OverrideFields } from './NumberFields';

const StagesEditor = lazy(() => import('./StagesEditor'));
const SweepEditor = lazy(() => import('./SweepEditor'));
const TemplatesEditor = lazy(() => import('./TemplatesEditor'));
const CohortsEditor = lazy(() => import('./CohortsEditor'));
const EditsEditor = lazy(() => import('./EditsEditor'));
const TrialEditor = lazy(() => import('./TrialEditor'));
const TestsEditor = lazy(() => import('./TestsEditor'));
const MixEditor = lazy(() => import('./MixEditor'));
const RulesEditor = lazy(() => import('./RulesEditor'));
const PhrasesEditor = lazy(() => import('./PhrasesEditor'));
const CodeEditor = lazy(() => import('./CodeEditor'));

function TokensEditor({ setting, value }: EditorProps): ReactNode {
  const text = Array.isArray(value) ? value.join(' ') : String(value);
  return (
    <TextField
      bare
      label={setting.label}
      placeholder="such as 7 8 9"
      value={text}
      onChange={(typed) => editSetting(setting.key, typed.trim() === '' ? [] : typed)}
      onBlur={endGesture}
    />
  );
}

const EDITORS: Record<Extract<Control, { type: 'editor' }>['editor'], (props: EditorProps) => ReactNode> = {
  tokens: TokensEditor,
  mixture: ({ setting: { key, label }, value }) => (
    <fieldset className="editor-box" aria-label={label}>
      <NumberFields
        names={MIXABLE}
        labelOf={(name) => labelOfValue('generator', name)}
        value={value}
        placeholder="0"
        onChange={(weights) => editSetting(key, weights)}
      />
    </fieldset>
  ),
  overrides: ({ setting: { key, label }, value }) => (
    <fieldset className="editor-box" aria-label={label}>
      <OverrideFields value={value} onChange={(overrides) => editSetting(key, overrides)} />
    </fieldset>
  ),
  tests: TestsEditor,
  mix: MixEditor,
  rules: RulesEditor,
  phrases: PhrasesEditor,
  templates: TemplatesEditor,
  stages: StagesEditor,
  code: CodeEditor,
  cohorts: CohortsEditor,
  edits: EditsEditor,
  sweep: SweepEditor,
  trial: TrialEditor,
};

export function Editor(props: EditorProps): ReactNode {
  const { control } = props.setting;
  if (control.type !== 'editor') return null;
  const Chosen = EDITORS[control.editor];
  return (
    <Later fallback={control.editor === 'code' && <div className="code-editor" />}>
      <Chosen {...props} />
    </Later>
  );
}

import './editors.css';
import { lazy, type ReactNode, Suspense } from 'react';
import { harderKeys, MIXABLE } from '../../engine/sequences/schema';
import { type Control, isRecord, type Setting } from '../../engine/settings/setting';
import { valueOfText } from '../settings/NumberControls';
import { TextField } from '../settings/TextField';
import { editSetting, endGesture, useDraft } from '../state/design';

const StagesEditor = lazy(() => import('./StagesEditor'));
const SweepEditor = lazy(() => import('./SweepEditor'));
const TemplatesEditor = lazy(() => import('./TemplatesEditor'));
const CohortsEditor = lazy(() => import('./CohortsEditor'));
const EditsEditor = lazy(() => import('./EditsEditor'));
const TrialEditor = lazy(() => import('./TrialEditor'));
const CodeEditor = lazy(() => import('./CodeEditor'));

export interface EditorProps {
  readonly setting: Setting;
  readonly value: unknown;
}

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

/** A number for each of some names. An empty field leaves its name out. */
function NumbersEditor({
  setting,
  value,
  names,
  placeholder,
}: EditorProps & { names: readonly string[]; placeholder: string }): ReactNode {
  const numbers = isRecord(value) ? value : {};
  const change = (name: string, text: string): void => {
    const { [name]: _, ...others } = numbers;
    editSetting(setting.key, text.trim() === '' ? others : { ...numbers, [name]: valueOfText(text, false) });
  };
  return (
    <fieldset className="editor-box" aria-label={setting.label}>
      {[...new Set([...names, ...Object.keys(numbers)])].map((name) => (
        <TextField
          key={name}
          label={name}
          placeholder={placeholder}
          value={String(numbers[name] ?? '')}
          onChange={(text) => change(name, text)}
          onBlur={endGesture}
        />
      ))}
    </fieldset>
  );
}

function OverridesEditor(props: EditorProps): ReactNode {
  const draft = useDraft((state) => state.draft);
  return <NumbersEditor {...props} names={harderKeys(draft)} placeholder="same" />;
}

const EDITORS: Record<Extract<Control, { type: 'editor' }>['editor'], (props: EditorProps) => ReactNode> = {
  tokens: TokensEditor,
  mixture: (props) => <NumbersEditor {...props} names={MIXABLE} placeholder="0" />,
  overrides: OverridesEditor,
  templates: TemplatesEditor,
  stages: StagesEditor,
  code: CodeEditor,
  cohorts: CohortsEditor,
  edits: EditsEditor,
  sweep: SweepEditor,
  trial: TrialEditor,
};

/** The control of a setting that is more than one number or choice. */
export function Editor(props: EditorProps): ReactNode {
  const { control } = props.setting;
  if (control.type !== 'editor') return null;
  const Chosen = EDITORS[control.editor];
  return (
    <Suspense fallback={control.editor === 'code' && <div className="code-editor" />}>
      <Chosen {...props} />
    </Suspense>
  );
}

import './editors.css';
import { lazy, type ReactNode, Suspense } from 'react';
import { MIXABLE } from '../../engine/sequences/schema';
import { type Control, isRecord, type Setting } from '../../engine/settings/setting';
import { valueOfText } from '../settings/NumberControls';
import { TextField } from '../settings/TextField';
import { editSetting, endGesture } from '../state/design';
import { StagesEditor } from './StagesEditor';
import { TemplatesEditor } from './TemplatesEditor';

const EditsEditor = lazy(() => import('./EditsEditor'));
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

function MixtureEditor({ setting, value }: EditorProps): ReactNode {
  const weights = isRecord(value) ? value : {};
  const change = (name: string, text: string): void => {
    const { [name]: _, ...others } = weights;
    editSetting(setting.key, text.trim() === '' ? others : { ...weights, [name]: valueOfText(text, false) });
  };
  return (
    <fieldset className="editor-box" aria-label={setting.label}>
      {MIXABLE.map((name) => (
        <TextField
          key={name}
          label={name}
          placeholder="0"
          value={String(weights[name] ?? '')}
          onChange={(text) => change(name, text)}
          onBlur={endGesture}
        />
      ))}
    </fieldset>
  );
}

const EDITORS: Record<Extract<Control, { type: 'editor' }>['editor'], (props: EditorProps) => ReactNode> = {
  tokens: TokensEditor,
  mixture: MixtureEditor,
  templates: TemplatesEditor,
  stages: StagesEditor,
  code: CodeEditor,
  edits: EditsEditor,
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

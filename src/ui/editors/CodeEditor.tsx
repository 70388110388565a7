/** The editor of a custom generator's JavaScript. */
import { javascript } from '@codemirror/lang-javascript';
import { type ReactNode, useRef } from 'react';
import { editSetting, endGesture } from '../state/design';
import { trust, useTrust } from '../state/trust';
import type { EditorProps } from './editor-props';
import { SourceEditor } from './SourceEditor';

const LANGUAGE = [javascript()];

export default function CodeEditor({ setting, value }: EditorProps): ReactNode {
  const code = String(value);
  // Typing in code counts as agreeing to it, so code from elsewhere is read-only until the user has agreed.
  const isTrusted = useTrust(({ trusted }) => trusted.has(code));
  const unfinished = useRef<string>(undefined);
  const finish = (): void => {
    unfinished.current = undefined;
    endGesture();
  };
  const change = (typed: string): void => {
    trust(typed, unfinished.current);
    unfinished.current = typed;
    editSetting(setting.key, typed);
  };
  return (
    <SourceEditor
      label={setting.label}
      text={code}
      extensions={LANGUAGE}
      readOnly={!isTrusted}
      onChange={change}
      onBlur={finish}
    />
  );
}

/** The text editor for code, JSON and YAML. */
import { syntaxHighlighting } from '@codemirror/language';
import { classHighlighter } from '@lezer/highlight';
import CodeMirror, { EditorView, type Extension } from '@uiw/react-codemirror';
import { type ReactNode, useMemo } from 'react';

interface SourceEditorProps {
  readonly label: string;
  readonly text: string;
  readonly extensions: Extension;
  readonly readOnly?: boolean;
  onChange(text: string): void;
  onBlur(): void;
}

const FEATURES = {
  foldGutter: false,
  highlightActiveLine: false,
  highlightActiveLineGutter: false,
  autocompletion: false,
  drawSelection: false,
};

/** CodeMirror in the page's colours. Tab moves the focus, as it does everywhere else. */
export function SourceEditor({ label, text, extensions, readOnly, onChange, onBlur }: SourceEditorProps): ReactNode {
  const all = useMemo(
    () => [
      extensions,
      syntaxHighlighting(classHighlighter),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    ],
    [extensions, label],
  );
  return (
    <CodeMirror
      className="code-editor"
      theme="none"
      value={text}
      extensions={all}
      basicSetup={FEATURES}
      indentWithTab={false}
      readOnly={readOnly}
      onChange={onChange}
      onBlur={onBlur}
    />
  );
}

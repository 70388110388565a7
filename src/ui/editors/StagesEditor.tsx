/** The editor of a curriculum's stages. */
import { Columns3 } from 'lucide-react';
import type { ReactNode } from 'react';
import { DEFAULT_STEPS } from '../../engine/sequences/stages';
import { isRecord } from '../../engine/settings/is-record';
import { wordsOfKey } from '../../engine/settings/setting';
import { Segmented } from '../Segmented';
import { textOf, valueOfText } from '../settings/NumberControls';
import { TextField } from '../settings/TextField';
import { endGesture, useChecked } from '../state/design';
import { splitEqually } from '../state/stages';
import { useMayRun } from '../state/trust';
import { EntryList, type EntryProps, freeName } from './EntryList';
import type { EditorProps } from './editor-props';
import { OverrideFields } from './NumberFields';

const FORMS = ['length and entropy', 'complexity'] as const;

function Fields({ entry: stage, onEdit }: EntryProps): ReactNode {
  const byComplexity = 'min_complexity' in stage || 'max_complexity' in stage;
  const field = (key: string, label: string, placeholder: string, whenEmpty?: number): ReactNode => {
    const change = (text: string): void => {
      const { [key]: _, ...others } = stage;
      const value = text.trim() === '' ? whenEmpty : valueOfText(text, false);
      onEdit(value === undefined ? others : { ...stage, [key]: value });
    };
    return (
      <TextField
        bare
        label={label}
        placeholder={placeholder}
        value={textOf(stage[key])}
        onChange={change}
        onBlur={endGesture}
      />
    );
  };
  const range = (measure: string, name: string, bounds: number[] = []): ReactNode => (
    <div className="editor-line">
      <span>{name}</span>
      {field(`min_${measure}`, `Least ${measure}`, '0', bounds[0])} to{' '}
      {field(`max_${measure}`, `Most ${measure}`, 'any', bounds[1])}
    </div>
  );
  const changeForm = (form: string): void => {
    const bounds = form === 'complexity' && { min_complexity: 0, max_complexity: 1 };
    onEdit({
      name: stage.name,
      ...bounds,
      steps: stage.steps,
      ...(isRecord(stage.overrides) && { overrides: stage.overrides }),
    });
    endGesture();
  };
  return (
    <>
      <Segmented
        label="Select rows by"
        options={FORMS}
        labelOf={wordsOfKey}
        value={FORMS[Number(byComplexity)]}
        onChange={changeForm}
      />
      {byComplexity ? range('complexity', 'Complexity', [0, 1]) : range('length', 'Length')}
      {byComplexity ? (
        <div className="editor-line">
          <span>Cut rows at</span> {field('max_length', 'Cut rows at', 'none')}
        </div>
      ) : (
        range('entropy', 'Entropy')
      )}
      <div className="editor-line">
        <span>Steps</span> {field('steps', 'Steps', '1,000')}
      </div>
      <details className="difficulty" open={isRecord(stage.overrides) || undefined}>
        <summary>Its own difficulty</summary>
        <OverrideFields value={stage.overrides} onChange={(overrides) => onEdit({ ...stage, overrides })} />
      </details>
    </>
  );
}

export default function StagesEditor(props: EditorProps): ReactNode {
  const { design } = useChecked();
  const hasDifficulties = design?.kind === 'sequences' && design.stages.some(({ overrides }) => overrides);
  const mayRun = useMayRun(design);
  return (
    <>
      <EntryList
        {...props}
        noun="Stage"
        isNamed
        Fields={Fields}
        next={(stages) => ({ name: freeName('stage', stages), steps: DEFAULT_STEPS })}
      />
      <div className="editor-list">
        <button
          type="button"
          className="button"
          title={
            hasDifficulties
              ? 'These stages have their own difficulty, so their rows are not split'
              : 'Gives each stage about as many rows: by length where rows differ in it, and otherwise by entropy'
          }
          disabled={!mayRun || hasDifficulties}
          onClick={() => design && splitEqually(design)}
        >
          <Columns3 /> Split into equal stages
        </button>
      </div>
    </>
  );
}

import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isRecord } from '../../engine/settings/setting';
import { Segmented } from '../Segmented';
import { textOf, valueOfText } from '../settings/NumberControls';
import { TextField } from '../settings/TextField';
import { editSetting, endGesture, setSetting } from '../state/design';
import type { EditorProps } from './Editor';

type Stage = Record<string, unknown>;

const FORMS = ['length and entropy', 'complexity'] as const;

interface StageFieldsProps {
  readonly title: string;
  readonly stage: Stage;
  onEdit(stage: Stage): void;
  onRemove(): void;
}

function StageFields({ title, stage, onEdit, onRemove }: StageFieldsProps): ReactNode {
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
    onEdit({ name: stage.name, ...bounds, steps: stage.steps });
    endGesture();
  };
  return (
    <fieldset className="editor-box stage" aria-label={title}>
      <div className="editor-line">
        <TextField
          bare
          label="Name"
          value={String(stage.name ?? '')}
          onChange={(name) => onEdit({ ...stage, name })}
          onBlur={endGesture}
        />
        <button type="button" className="button quiet icon" aria-label={`Remove ${title}`} onClick={onRemove}>
          <X />
        </button>
      </div>
      <Segmented label="Select rows by" options={FORMS} value={FORMS[Number(byComplexity)]} onChange={changeForm} />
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
    </fieldset>
  );
}

export default function StagesEditor({ setting: { key }, value }: EditorProps): ReactNode {
  const stages = Array.isArray(value) ? value.filter(isRecord) : [];
  const rows = stages.map((stage, place) => ({ title: `Stage ${place + 1}`, stage, place }));
  const add = (): void => {
    let number = stages.length + 1;
    while (stages.some(({ name }) => name === `stage${number}`)) number++;
    setSetting(key, [...stages, { name: `stage${number}`, steps: 1000 }]);
  };
  return (
    <div className="editor-list">
      {rows.map(({ title, stage, place }) => (
        <StageFields
          key={title}
          title={title}
          stage={stage}
          onEdit={(edited) => editSetting(key, stages.with(place, edited))}
          onRemove={() => setSetting(key, stages.toSpliced(place, 1))}
        />
      ))}
      <button type="button" className="button" onClick={add}>
        <Plus /> Add a stage
      </button>
    </div>
  );
}

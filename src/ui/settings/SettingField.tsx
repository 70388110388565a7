/** One setting in the form: its label, the control that its schema asks for, its help and any problem. */
import { type ComponentType, memo, type ReactNode, useEffect, useRef } from 'react';
import { shallow } from 'zustand/shallow';
import { explainProblem } from '../../engine/design/labels';
import { formatBytes } from '../../engine/settings/numbers';
import type { Problem } from '../../engine/settings/problem';
import { labelOfOption, type Setting } from '../../engine/settings/setting';
import type { EditorProps } from '../editors/editor-props';
import { Segmented } from '../Segmented';
import { editSetting, endGesture, setSetting } from '../state/design';
import { useReveal } from '../state/reveal';
import { useSize } from '../state/stale';
import { HelpLink } from './HelpLink';
import { NumberInput, NumberSlider } from './NumberControls';

const MAX_SEGMENTS = 3;

interface SettingFieldProps {
  readonly setting: Setting;
  readonly value: unknown;
  readonly problem?: Problem;
  readonly warning?: Problem;
  /** Draws a setting whose control is an editor. It is passed in because editors are themselves made of fields. */
  readonly Editor?: ComponentType<EditorProps>;
}

function Choices({
  setting,
  options,
  value,
}: {
  setting: Setting;
  options: readonly string[];
  value: unknown;
}): ReactNode {
  const chosen: unknown[] = Array.isArray(value) ? value : [];
  const size = useSize();
  const sizes: Partial<Record<string, number>> | undefined = setting.key === 'formats' ? size?.byFormat : undefined;
  const toggled = (option: string): string[] => options.filter((one) => chosen.includes(one) !== (one === option));
  return (
    <fieldset className="chips" aria-label={setting.label}>
      {options.map((option) => (
        <label key={option}>
          <input
            type="checkbox"
            checked={chosen.includes(option)}
            onChange={() => setSetting(setting.key, toggled(option))}
          />
          {labelOfOption(setting.control, option)}
          {chosen.includes(option) && sizes?.[option] !== undefined && (
            <span className="hint"> {formatBytes(sizes[option])}</span>
          )}
        </label>
      ))}
    </fieldset>
  );
}

/** An editor gives each of its fields a copy of a setting, under the field's own path. The copy is new at every render. */
function isSameField({ setting: before, ...old }: SettingFieldProps, { setting, ...now }: SettingFieldProps): boolean {
  return shallow(before, setting) && shallow(old, now);
}

export const SettingField = memo(function SettingField({
  setting,
  value,
  problem,
  warning,
  Editor,
}: SettingFieldProps): ReactNode {
  const { key, label, help, control } = setting;
  const id = `setting-${key}`;
  const input = { id, 'aria-describedby': `${id}-help ${id}-message`, 'aria-invalid': Boolean(problem) };
  const hasOwnLabel =
    control.type === 'choices' ||
    control.type === 'editor' ||
    (control.type === 'choice' && control.options.length <= MAX_SEGMENTS);
  const labelOf = (option: string): string => labelOfOption(control, option);
  const message = problem ?? warning;
  const field = useRef<HTMLDivElement>(null);
  const isRevealed = useReveal(({ path }) => path === key);
  useEffect(() => {
    if (!isRevealed) return;
    field.current?.scrollIntoView({ block: 'center' });
    if (useReveal.getState().takesFocus) document.getElementById(id)?.focus({ preventScroll: true });
    useReveal.setState({ path: undefined });
  }, [isRevealed, id]);
  return (
    <div ref={field} className="setting" data-setting={key}>
      <div className="setting-row">
        {hasOwnLabel ? (
          <span title={key}>{label}</span>
        ) : (
          <label htmlFor={id} title={key}>
            {label}
          </label>
        )}
        {control.type === 'number' && !control.names && (
          <NumberInput {...input} settingKey={key} value={value} optional={control.optional} />
        )}
        {control.type === 'number' && control.names && (
          <select
            {...input}
            className="text-input"
            value={String(value ?? '')}
            onChange={({ target }) => setSetting(key, target.value === '' ? null : Number(target.value))}
          >
            {control.noneName && <option value="">{control.noneName}</option>}
            {control.names.map((name, place) => (
              <option key={name} value={place}>
                {name}
              </option>
            ))}
          </select>
        )}
        {control.type === 'text' && control.names && (
          <select
            {...input}
            className="text-input"
            value={String(value ?? '')}
            onChange={({ target }) => setSetting(key, target.value || null)}
          >
            <option value="">None</option>
            {control.names.map((option) => (
              <option key={option}>{option}</option>
            ))}
          </select>
        )}
        {control.type === 'text' && !control.names && (
          <input
            {...input}
            className="text-input"
            placeholder={control.placeholder ?? 'none'}
            value={String(value ?? '')}
            onChange={({ target }) => editSetting(key, target.value || null)}
            onBlur={endGesture}
          />
        )}
        {control.type === 'switch' && (
          <input
            {...input}
            className="switch"
            type="checkbox"
            checked={value === true}
            onChange={({ target }) => setSetting(key, target.checked)}
          />
        )}
        {control.type === 'choice' && !hasOwnLabel && (
          <select
            {...input}
            className="text-input"
            value={String(value)}
            onChange={({ target }) => setSetting(key, target.value)}
          >
            {control.options.map((option) => (
              <option key={option} value={option}>
                {labelOf(option)}
              </option>
            ))}
          </select>
        )}
        {control.type === 'choice' && hasOwnLabel && (
          <Segmented
            label={label}
            options={control.options}
            value={value}
            labelOf={labelOf}
            onChange={(option) => setSetting(key, option)}
          />
        )}
        {control.type === 'choices' && <Choices setting={setting} options={control.options} value={value} />}
      </div>
      {control.type === 'number' && control.slider && (
        <NumberSlider setting={setting} slider={control.slider} value={value} />
      )}
      {Editor && <Editor setting={setting} value={value} />}
      <p className="hint">
        <span id={`${id}-help`}>{('optionHelp' in control && control.optionHelp?.[String(value)]) || help}</span>
        <HelpLink path={key} label={label} />
      </p>
      <div id={`${id}-message`}>
        {message && (
          <p className={problem ? 'problem' : 'warning'} role={problem ? 'alert' : 'status'}>
            {explainProblem(message)}
          </p>
        )}
      </div>
    </div>
  );
}, isSameField);

/** Fields for a setting that maps names to numbers, such as a mixture's weights or a test's overrides. */
import type { ReactNode } from 'react';
import { labelOfPath } from '../../engine/design/labels';
import { overridableKeys } from '../../engine/sequences/design-generators';
import { isRecord } from '../../engine/settings/is-record';
import type { Values } from '../../engine/settings/setting';
import { valueOfText } from '../settings/NumberControls';
import { TextField } from '../settings/TextField';
import { endGesture, useDraft } from '../state/design';

interface Props {
  readonly value: unknown;
  onChange(numbers: Values): void;
}

/** A number for each of some names. An empty field leaves its name out. */
export function NumberFields({
  value,
  onChange,
  names,
  placeholder,
  labelOf,
}: Props & { names: readonly string[]; placeholder: string; labelOf(name: string): string }): ReactNode {
  const numbers = isRecord(value) ? value : {};
  const change = (name: string, text: string): void => {
    const { [name]: _, ...others } = numbers;
    onChange(text.trim() === '' ? others : { ...numbers, [name]: valueOfText(text, false) });
  };
  return [...new Set([...names, ...Object.keys(numbers)])].map((name) => (
    <TextField
      key={name}
      label={labelOf(name)}
      placeholder={placeholder}
      value={String(numbers[name] ?? '')}
      onChange={(text) => change(name, text)}
      onBlur={endGesture}
    />
  ));
}

/** The settings in which some rows may differ from the design. */
export function OverrideFields(props: Props): ReactNode {
  const draft = useDraft((state) => state.draft);
  const names = overridableKeys(draft);
  return (
    <>
      {names.length === 0 && <p className="hint">This generator has no setting that can differ.</p>}
      <NumberFields {...props} names={names} placeholder="same" labelOf={labelOfPath} />
    </>
  );
}

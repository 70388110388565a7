/** A labelled list from which one name is picked by its index. */
import './ListField.css';
import { type ReactNode, useId } from 'react';

interface ListFieldProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly value: number;
  onChange(index: number): void;
}

export function ListField({ label, names, value, onChange }: ListFieldProps): ReactNode {
  const id = useId();
  const options = names.map((name, index) => ({ name, index }));
  return (
    <span className="ask-field">
      <label htmlFor={id}>{label}</label>
      <select id={id} className="text-input" value={value} onChange={({ target }) => onChange(Number(target.value))}>
        {options.map(({ name, index }) => (
          <option key={index} value={index}>
            {name}
          </option>
        ))}
      </select>
    </span>
  );
}

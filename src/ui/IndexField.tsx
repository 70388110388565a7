/** A text field for going to a row, subject or relationship by its index. */
import { type ReactNode, useId, useState } from 'react';
import { formatCount, parseNumber } from '../engine/settings/numbers';

interface IndexFieldProps {
  readonly label: string;
  readonly value: number;
  readonly count: number;
  onChange(index: number): void;
}

/** Picks one of `count` things by its index from 0, as it is typed. */
export function IndexField({ label, value, count, onChange }: IndexFieldProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const rangeId = useId();
  const indexIn = (text: string): number | undefined => {
    const index = parseNumber(text);
    return index !== undefined && Number.isInteger(index) && index >= 0 && index < count ? index : undefined;
  };
  const invalid = Boolean(typed) && indexIn(typed ?? '') === undefined;
  const last = formatCount(count - 1);
  return (
    <span className="index-field">
      <label>
        {label}
        <input
          className="text-input"
          style={{ width: `${Math.max(3, last.length) + 3}ch` }}
          value={typed ?? formatCount(value)}
          aria-invalid={invalid}
          aria-describedby={rangeId}
          onFocus={(event) => event.target.select()}
          onBlur={() => setTyped(undefined)}
          onChange={({ target }) => {
            setTyped(target.value);
            onChange(indexIn(target.value) ?? value);
          }}
        />
      </label>
      <span id={rangeId} className={invalid ? 'problem' : 'hint'}>
        0 to {last}
      </span>
    </span>
  );
}

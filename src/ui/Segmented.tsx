/** A choice among a few options, as radio buttons that look like one control. */
import { type ReactNode, useId } from 'react';

interface SegmentedProps<Option extends string> {
  readonly label: string;
  readonly options: readonly Option[];
  readonly value: unknown;
  labelOf?(option: Option): string;
  onChange(option: NoInfer<Option>): void;
}

export function Segmented<Option extends string>({
  label,
  options,
  value,
  labelOf = (option) => option.replaceAll('_', ' '),
  onChange,
}: SegmentedProps<Option>): ReactNode {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {labelOf(option)}
        </label>
      ))}
    </div>
  );
}

/** The text field and the slider of a numeric setting. */
import { type ComponentProps, type CSSProperties, type ReactNode, useState } from 'react';
import { formatCount, parseNumber } from '../../engine/settings/numbers';
import type { Setting, Slider } from '../../engine/settings/setting';
import { editSetting, endGesture } from '../state/design';

export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  return Number.isSafeInteger(value) ? formatCount(Number(value)) : String(value);
}

/** Text that is not plainly a number goes into the draft as it is, where the schema reads it or explains it. */
export function valueOfText(text: string, optional: boolean): unknown {
  if (optional && text.trim() === '') return null;
  return /\.\d{3}\s*$/.test(text) && !/^\s*0?\./.test(text) ? text : (parseNumber(text) ?? text);
}

interface NumberInputProps extends Omit<ComponentProps<'input'>, 'value'> {
  readonly settingKey: string;
  readonly value: unknown;
  readonly optional?: boolean;
}

export function NumberInput({ settingKey, value, optional = false, ...input }: NumberInputProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  // What was typed stays as typed only while it is what the draft holds: undo or a preset may have moved on.
  const text = typed !== undefined && valueOfText(typed, optional) === value ? typed : textOf(value);
  const finish = (): void => {
    setTyped(undefined);
    endGesture();
  };
  return (
    <input
      {...input}
      className="text-input"
      autoComplete="off"
      spellCheck={false}
      placeholder={optional ? 'auto' : undefined}
      value={text}
      onChange={({ target }) => {
        setTyped(target.value);
        editSetting(settingKey, valueOfText(target.value, optional));
      }}
      onBlur={finish}
      onKeyDown={({ key }) => key === 'Enter' && finish()}
    />
  );
}

const ROUND_NUMBERS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/** Every value that a slider can take: even steps, or round whole numbers on a logarithmic scale. */
function stopsOf({ min, max, step }: Slider): number[] {
  if (step) {
    return Array.from({ length: Math.round((max - min) / step) + 1 }, (_, stop) =>
      Number((min + stop * step).toFixed(6)),
    );
  }
  const stops = new Set([min]);
  for (let decade = 1; decade <= max; decade *= 10) {
    for (const round of ROUND_NUMBERS) stops.add(Math.round(round * decade));
  }
  return [...stops.add(max)].filter((stop) => stop >= min && stop <= max).sort((a, b) => a - b);
}

export function NumberSlider({
  setting,
  slider,
  value,
}: {
  setting: Setting;
  slider: Slider;
  value: unknown;
}): ReactNode {
  const stops = stopsOf(slider);
  const position = Math.max(
    0,
    stops.findLastIndex((stop) => stop <= Number(value)),
  );
  return (
    <input
      type="range"
      className="slider"
      style={{ '--filled': position / (stops.length - 1) } as CSSProperties}
      aria-label={`${setting.label} slider`}
      aria-valuetext={textOf(value)}
      max={stops.length - 1}
      value={position}
      onChange={({ target }) => editSetting(setting.key, stops[target.valueAsNumber])}
      onPointerUp={endGesture}
      onBlur={endGesture}
    />
  );
}

import type { ReactNode } from 'react';
import type { Series, Tone } from '../engine/analysis/chart';

export interface LegendEntry {
  readonly name: string;
  readonly tone: Tone;
  readonly mark?: Series['mark'];
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  return (
    <ul className="legend">
      {entries.map(({ name, tone, mark = 'bar' }) => (
        <li key={name} data-tone={tone} data-mark={mark}>
          {name}
        </li>
      ))}
    </ul>
  );
}

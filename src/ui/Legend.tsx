/** The legend of a chart or of coloured samples. */
import type { ReactNode } from 'react';
import type { Series } from '../engine/analysis/charts/chart';
import type { Tone } from '../engine/analysis/charts/tones';

export interface LegendEntry {
  readonly name: string;
  readonly tone: Tone;
  readonly mark?: Series['mark'] | 'stray';
  /** Whether the series is of the pinned design, which is drawn thinner and without colour. */
  readonly pinned?: boolean;
  readonly dashed?: boolean;
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  // Entries that look alike share one swatch.
  const merged = new Map<string, LegendEntry>();
  for (const entry of entries) {
    const swatch = entry.mark ? entry.name : entry.tone;
    merged.set(swatch, { ...entry, name: [merged.get(swatch)?.name, entry.name].filter(Boolean).join(', ') });
  }
  return (
    <ul className="legend">
      {[...merged.values()].map(({ name, tone, mark = 'bar', dashed, pinned }) => (
        <li key={name} data-tone={tone} data-mark={mark} data-dashed={dashed} data-pinned={pinned}>
          {name}
        </li>
      ))}
    </ul>
  );
}

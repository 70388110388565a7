/** What the upright and the sideways plot of series share. */
import type { ReactNode } from 'react';
import type { Series, SeriesChart } from '../../engine/analysis/charts/chart';
import type { Tone } from '../../engine/analysis/charts/tones';
import { formatValue } from './axes';
import { Tip } from './Tip';

export function toneOf({ tone = 'plain' }: Series, place: number): Tone {
  return typeof tone === 'string' ? tone : tone[place];
}

/** Each value, at the top of its band if it has one. */
export function reachesOf({ series }: SeriesChart): number[] {
  return series.flatMap(({ values, spreads }) =>
    values.flatMap((value, place) => (value === null ? [] : [value + (spreads?.[place] ?? 0)])),
  );
}

export const highestOf = (chart: SeriesChart): number => Math.max(chart.y.max ?? 0, ...reachesOf(chart));

export function ValuesTip({ chart: { x, y, series }, place }: { chart: SeriesChart; place: number }): ReactNode {
  const lines = series.flatMap(({ name, values: { [place]: value }, spreads }) => {
    const numbers = [value, spreads?.[place]].filter((number) => typeof number === 'number');
    return value === null ? [] : [[name, numbers.map((number) => formatValue(number, y.percent)).join(' ± ')] as const];
  });
  return <Tip title={`${x.label}: ${x.values[place]}`} lines={lines} />;
}

/** Recognises a chart that would have one bar or none, and gives the number to show in its place. */
import { formatCount, formatDecimal, formatPercent } from '../../settings/numbers';
import type { Chart, LoneValue, SeriesChart } from './chart';
import { formatEstimate } from './series-values';

function loneValueOfSeries({ x, y, series, summary }: SeriesChart): LoneValue | undefined {
  const [measured, ...others] = series;
  if (measured?.mark !== 'bar' || others.some(({ mark }) => mark === 'bar')) return undefined;
  // A bar of no height still shows its interval.
  const places = x.values.flatMap((_, place) => (measured.values[place] || measured.intervals?.[place] ? [place] : []));
  if (places.length > 1) return undefined;
  if (summary) return summary;
  if (measured.values.every((value) => value === null)) return { text: '–', note: 'Nothing to measure' };
  const [place = 0] = places;
  const format = (value: number): string => {
    if (y.percent) return formatPercent(value, 3);
    return Number.isInteger(value) ? formatCount(value) : formatDecimal(value);
  };
  const value = measured.values[place] ?? 0;
  const beside = others.flatMap(({ name, values: { [place]: other }, spreads }) => {
    const spread = spreads?.[place];
    return other === null ? [] : [`${name.toLowerCase()} ${format(other)}${spread ? ` ± ${format(spread)}` : ''}`];
  });
  const where =
    places.length > 0 || x.values.length === 1
      ? `where the ${x.label.toLowerCase()} is ${x.values[place]}`
      : 'throughout';
  const interval = measured.intervals?.[place];
  const text = interval ? formatEstimate(value, interval, y.percent) : format(value);
  return { text, note: [`${y.label}, ${where}`, ...beside].join('; ') };
}

/** The number that replaces a chart with at most one bar, or undefined for any other chart. */
export function loneValueOf(chart: Chart): LoneValue | undefined {
  if (chart.type === 'series') return chart.x.values.length > 0 ? loneValueOfSeries(chart) : undefined;
  if (chart.type !== 'ranges' || !chart.counts || chart.ranges.length !== 1) return undefined;
  return { text: formatCount(chart.ranges[0].end), note: `${chart.x.label} of ${chart.ranges[0].name}` };
}

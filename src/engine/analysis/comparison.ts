/** A pinned design's charts, put together with those of the design on screen. */
import type { Chart, Section, Series, SeriesChart } from './chart';

type XValues = SeriesChart['x']['values'];

const isNumber = (value: unknown): value is number => typeof value === 'number';
const isBin = (value: unknown): boolean => /^[\d.]+–[\d.]+$/.test(String(value));
const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** One x axis for both, or undefined where their bins are of different widths and cannot share one. */
function sharedValues(current: XValues, pinned: XValues): XValues | undefined {
  if (sameJson(current, pinned)) return current;
  const all = [...new Set([...current, ...pinned])];
  if (all.every(isNumber)) return all.sort((a, b) => a - b);
  return all.some(isBin) ? undefined : all;
}

function overlaid(current: SeriesChart, pinned: SeriesChart): SeriesChart | undefined {
  const sameAxes = sameJson([current.x.label, current.x.scale, current.y], [pinned.x.label, pinned.x.scale, pinned.y]);
  const values = sameAxes ? sharedValues(current.x.values, pinned.x.values) : undefined;
  if (!values) return undefined;
  const moved = ({ x }: SeriesChart, series: Series): Series => {
    const places = values.map((value) => x.values.indexOf(value));
    const { tone } = series;
    return {
      ...series,
      values: places.map((place) => series.values[place] ?? null),
      spreads: series.spreads && places.map((place) => series.spreads?.[place] ?? null),
      tone: typeof tone === 'object' ? places.map((place) => tone[place] ?? 'plain') : tone,
    };
  };
  const measured = pinned.series.filter(({ mark }) => mark !== 'expected');
  return {
    ...current,
    basis: current.basis === pinned.basis ? current.basis : `${current.basis}; pinned: ${pinned.basis.toLowerCase()}`,
    x: { ...current.x, values },
    series: [
      ...current.series.map((series) => moved(current, series)),
      ...measured.map((series) => ({ ...moved(pinned, series), name: `Pinned: ${series.name}`, pinned: true })),
    ],
  };
}

/** Charts that can share axes become one. Any other pinned chart stands beside its partner, if it differs. */
function compared(current: Chart, pinned: Chart | undefined): Chart[] {
  if (!pinned) return [current];
  const both = current.type === 'series' && pinned.type === 'series' && overlaid(current, pinned);
  if (both) return [both];
  return sameJson(current, pinned) ? [current] : [current, asPinned(pinned)];
}

function asPinned(chart: Chart): Chart {
  return { ...chart, id: `pinned-${chart.id}`, title: `Pinned: ${chart.title}` };
}

export function comparedSections(current: readonly Section[], pinned: readonly Section[]): Section[] {
  return current.map((section) => {
    const partners = pinned.find(({ id }) => id === section.id)?.charts ?? [];
    const alone = partners.filter(({ id }) => !section.charts.some((chart) => chart.id === id));
    const charts = section.charts.flatMap((chart) =>
      compared(
        chart,
        partners.find(({ id }) => id === chart.id),
      ),
    );
    return { ...section, charts: [...charts, ...alone.map(asPinned)] };
  });
}

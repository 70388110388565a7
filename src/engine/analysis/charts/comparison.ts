/** A pinned design's charts, put together with those of the design on screen. */

import type { Section } from '../preview';
import type { Chart, Series, SeriesChart } from './chart';
import { drawnValuesOf } from './series-values';

type XValues = SeriesChart['x']['values'];

const isNumber = (value: unknown): value is number => typeof value === 'number';
const isBin = (value: unknown): boolean => /^[\d.]+–[\d.]+$/.test(String(value));
const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The values of one x axis for both charts, or undefined if their bins have different widths. */
function sharedValues(current: XValues, pinned: XValues): XValues | undefined {
  if (sameJson(current, pinned)) return current;
  const all = [...new Set([...current, ...pinned])];
  if (all.every(isNumber)) return all.sort((a, b) => a - b);
  return all.some(isBin) ? undefined : all;
}

function overlaid(current: SeriesChart, pinned: SeriesChart): SeriesChart | undefined {
  const axesOf = ({ x, y }: SeriesChart): unknown => [x.label, x.scale, y.label, y.log];
  const sameAxes = sameJson(axesOf(current), axesOf(pinned));
  const values = sameAxes ? sharedValues(current.x.values, pinned.x.values) : undefined;
  if (!values) return undefined;
  const moved = ({ x }: SeriesChart, series: Series): Series => {
    const places = values.map((value) => x.values.indexOf(value));
    const { tone } = series;
    return {
      ...series,
      values: places.map((place) => series.values[place] ?? null),
      spreads: series.spreads && places.map((place) => series.spreads?.[place] ?? null),
      intervals: series.intervals && places.map((place) => series.intervals?.[place] ?? null),
      runs: series.runs?.map((run) => places.map((place) => run[place] ?? null)),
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

function highestIn(chart: Chart): number {
  switch (chart.type) {
    case 'series':
      return Math.max(chart.y.max ?? 0, ...drawnValuesOf(chart));
    case 'heat':
      return Math.max(...chart.cells.flat());
    case 'ranges':
      return Math.max(...chart.ranges.map(({ end }) => end));
    case 'picture':
      return (chart.x.step ?? 1) * Math.max(...chart.rows.map(({ length }) => length));
    default:
      return 0;
  }
}

function onScaleOfBoth(chart: Chart, other: Chart): Chart {
  const max = Math.max(highestIn(chart), highestIn(other));
  if (chart.type === 'series' && other.type === 'series') {
    const min = chart.y.log
      ? Math.min(...[chart, other].flatMap(drawnValuesOf).filter((value) => value > 0))
      : undefined;
    return { ...chart, y: { ...chart.y, min, max } };
  }
  if (chart.type === 'scatter' && other.type === 'scatter') {
    if (chart.x.label !== other.x.label || chart.y.min !== other.y.min) return chart;
    const [x, y] = (['x', 'y'] as const).map((axis) => ({
      ...chart[axis],
      max: Math.max(chart[axis].max, other[axis].max),
    }));
    return { ...chart, x, y };
  }
  if (chart.type === 'heat') return { ...chart, max };
  return chart.type === 'ranges' || chart.type === 'picture' ? { ...chart, x: { ...chart.x, max } } : chart;
}

/** Charts that can share axes become one. Any other pinned chart stands beside its partner, if it differs. */
function compared(current: Chart, pinned: Chart | undefined): Chart[] {
  if (!pinned) return [current];
  const both = current.type === 'series' && pinned.type === 'series' && overlaid(current, pinned);
  if (both) return [both];
  if (sameJson(current, pinned)) return [current];
  return [onScaleOfBoth(current, pinned), asPinned(onScaleOfBoth(pinned, current))];
}

function asPinned(chart: Chart): Chart {
  const named = { ...chart, id: `pinned-${chart.id}`, title: `Pinned: ${chart.title}` };
  // Only the design on screen can be edited.
  return named.type === 'scatter'
    ? { ...named, regions: named.regions.map((region) => ({ ...region, handles: [] })) }
    : named;
}

export function comparedSections(current: readonly Section[], pinned: readonly Section[]): Section[] {
  const [own, partners] = [current, pinned].map(
    (sections) => new Map(sections.flatMap(({ charts }) => charts.map((chart) => [chart.id, chart]))),
  );
  // A chart can be a main chart of one design and a general one of the other, so charts are matched across sections.
  return current.map((section) => {
    const alone = pinned.find(({ id }) => id === section.id)?.charts.filter(({ id }) => !own.has(id)) ?? [];
    const charts = section.charts.flatMap((chart) => compared(chart, partners.get(chart.id)));
    return { ...section, charts: [...charts, ...alone.map(asPinned)] };
  });
}

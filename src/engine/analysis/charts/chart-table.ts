/** Turns a chart into a table of its numbers. */
import type { Chart } from './chart';

export type Cell = string | number | null;

/** The numbers of a chart, with a header as the first row. Shares are fractions, even where the axis has percent. */
export function chartTableOf(chart: Chart): Cell[][] {
  switch (chart.type) {
    case 'series': {
      const columns = chart.series.flatMap(({ name, values, spreads, intervals }) => [
        { name, values },
        ...(spreads ? [{ name: `${name} ±`, values: spreads }] : []),
        ...(intervals
          ? ['low', 'high'].map((end, side) => ({
              name: `${name} ${end}`,
              values: intervals.map((both) => both?.[side]),
            }))
          : []),
      ]);
      const rows = chart.x.values.map((x, place) => [x, ...columns.map(({ values }) => values[place] ?? null)]);
      // An axis may have places where nothing was measured, such as the steps that a curve has not reached.
      const measured = rows.filter(([, ...cells]) => cells.some((cell) => cell !== null));
      return [[chart.x.label, ...columns.map(({ name }) => name)], ...measured];
    }
    case 'heat':
      return [
        [chart.y.label, chart.x.label, chart.unit],
        ...chart.cells.flatMap((cells, y) => cells.map((cell, x) => [chart.y.values[y], chart.x.values[x], cell])),
      ];
    case 'ranges':
      return chart.counts
        ? [['Name', chart.x.label], ...chart.ranges.map(({ name, end }) => [name, end])]
        : [['Name', 'First', 'Last'], ...chart.ranges.map(({ name, start, end }) => [name, start, end - 1])];
    case 'picture':
      return [
        [chart.y.label, chart.x.label, chart.categories ? 'Origin' : 'Token'],
        ...chart.rows.flatMap((row, y) =>
          row.map((value, x) => [y, x * (chart.x.step ?? 1), chart.categories?.[value].name ?? value]),
        ),
      ];
    case 'scatter':
      return [[chart.x.label, chart.y.label], ...[...chart.points, ...chart.strays].map((point) => [...point])];
    case 'trace':
      return [
        ['Position', 'Answer', 'Reason'],
        ...chart.runs.flatMap(({ start, answer, reason }) => (reason ? [[start, answer ?? null, reason.text]] : [])),
      ];
    case 'tree':
      return [
        ['Node', 'Symbol', 'Level', 'Parent'],
        ...chart.nodes.map(({ name, level, parent }, node) => [node, name, level, parent]),
      ];
  }
}

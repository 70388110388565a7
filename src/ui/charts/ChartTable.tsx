/** Shows a chart's numbers as a table. */

import type { ReactNode } from 'react';
import type { Chart } from '../../engine/analysis/charts/chart';
import { type Cell, chartTableOf } from '../../engine/analysis/charts/chart-table';
import { formatCount } from '../../engine/settings/numbers';
import { PlainTable } from '../PlainTable';
import { formatValue } from './axes';

const MAX_ROWS = 500;

const textOf = (cell: Cell): string => (typeof cell === 'number' ? formatValue(cell) : (cell ?? '–'));

export function ChartTable({ chart }: { chart: Chart }): ReactNode {
  const [header, ...rows] = chartTableOf(chart);
  const shown = rows.slice(0, MAX_ROWS).map((cells, row) => ({ row, cells }));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs the focus here to scroll the table
    <section className="chart-table" tabIndex={0} aria-label={`${chart.title}, as a table`}>
      <PlainTable headings={header.map(String)}>
        {shown.map(({ row, cells }) => (
          <tr key={row}>
            {header.map((name, column) => (
              <td key={name}>{textOf(cells[column])}</td>
            ))}
          </tr>
        ))}
      </PlainTable>
      {rows.length > MAX_ROWS && <p className="hint">The CSV has all {formatCount(rows.length)} rows.</p>}
    </section>
  );
}

import { type ReactNode, useState } from 'react';
import { ComposedChart, usePlotArea, XAxis, YAxis } from 'recharts';
import type { HeatChart } from '../../engine/analysis/chart';
import { AXIS, colourOf, formatValue, MARGIN, xLabel, yLabel } from './axes';
import { Tip } from './Tip';

interface Place {
  readonly row: number;
  readonly column: number;
}

function Cells({ chart, onHover }: { chart: HeatChart; onHover(place?: Place): void }): ReactNode {
  const area = usePlotArea();
  if (!area) return null;
  const width = area.width / chart.x.values.length;
  const height = area.height / chart.y.values.length;
  const most = Math.max(1, ...chart.cells.flat());
  return (
    <g className="mark" fill={colourOf(chart.tone)} onPointerLeave={() => onHover(undefined)}>
      {chart.y.values.map((rowName, row) =>
        chart.x.values.map((columnName, column) => (
          <rect
            key={`${rowName} ${columnName}`}
            x={area.x + column * width}
            y={area.y + row * height}
            width={width - 1}
            height={height - 1}
            // The square root keeps small counts visible beside a strong diagonal.
            fillOpacity={0.04 + 0.96 * Math.sqrt(chart.cells[row][column] / most)}
            onPointerEnter={() => onHover({ row, column })}
          />
        )),
      )}
    </g>
  );
}

export function HeatPlot({ chart }: { chart: HeatChart }): ReactNode {
  const [hovered, setHovered] = useState<Place>();
  const { x, y, cells, unit } = chart;
  const value = hovered && cells[hovered.row]?.[hovered.column];
  const band = {
    ...AXIS,
    type: 'category',
    scale: 'band',
    axisLine: false,
    tickLine: false,
    allowDuplicatedCategory: false,
    interval: 'equidistantPreserveStart',
  } as const;
  const rows = x.values.map((name, place) => ({ x: name, y: y.values[Math.min(place, y.values.length - 1)] }));
  return (
    <>
      <ComposedChart
        responsive
        width="100%"
        height="100%"
        data={rows}
        margin={MARGIN}
        accessibilityLayer={false}
        role="img"
        aria-label={chart.title}
      >
        <XAxis {...band} dataKey="x" height={40} minTickGap={10} label={xLabel(x.label)} />
        <YAxis
          {...band}
          dataKey="y"
          reversed
          width={36 + 6 * Math.max(3, y.values[y.values.length - 1].length)}
          label={yLabel(y.label)}
        />
        <Cells chart={chart} onHover={setHovered} />
      </ComposedChart>
      {hovered && value !== undefined && (
        <div className={hovered.column < x.values.length / 2 ? 'heat-tip right' : 'heat-tip'}>
          <Tip
            title={`${unit}: ${formatValue(value)}`}
            lines={[
              [y.label, y.values[hovered.row]],
              [x.label, x.values[hovered.column]],
            ]}
          />
        </div>
      )}
    </>
  );
}

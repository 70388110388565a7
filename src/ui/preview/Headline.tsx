import type { ReactNode } from 'react';
import type { Figure } from '../../engine/analysis/chart';
import type { Size } from '../../engine/formats/content';
import { formatBytes, formatCompact, formatCount, formatDecimal } from '../../engine/settings/numbers';

/** Longer numbers are set smaller, so that they stay exact and still fit. */
const LONG_NUMBER = 11;

export function formatFigure({ value, fraction, approximate }: Figure): string {
  if (value === null) return '–';
  if (approximate) return `≈ ${formatCompact(value)}`;
  return fraction ? formatDecimal(value) : formatCount(value);
}

function Tile({ label, text, unit, note }: { label: string; text: string; unit?: string; note?: string }): ReactNode {
  return (
    <div className="figure">
      <dt>{label}</dt>
      <dd className={text.length > LONG_NUMBER ? 'figure-value long' : 'figure-value'}>
        {text}
        {unit && <small> {unit}</small>}
      </dd>
      <dd className="hint">{note}</dd>
    </div>
  );
}

/** A row of counts with the size, and a row of measures if there are any. */
export function Headline({ figures, size }: { figures: readonly Figure[]; size?: Size }): ReactNode {
  const tilesOf = (fraction: boolean): ReactNode[] =>
    figures
      .filter((figure) => Boolean(figure.fraction) === fraction)
      .map((figure) => (
        <Tile key={figure.id} label={figure.label} text={formatFigure(figure)} unit={figure.unit} note={figure.note} />
      ));
  const measures = tilesOf(true);
  return (
    <div className="card headline">
      <dl>
        {tilesOf(false)}
        {size && (
          <Tile
            label="Size"
            text={formatBytes(size.bytes)}
            note={size.exact ? `${formatCount(size.bytes)} bytes` : 'estimated'}
          />
        )}
      </dl>
      {measures.length > 0 && <dl className="measures">{measures}</dl>}
    </div>
  );
}

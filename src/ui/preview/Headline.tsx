import type { ReactNode } from 'react';
import type { Figure } from '../../engine/analysis/chart';
import { formatBytes, formatCount } from '../../engine/settings/numbers';
import type { Size } from '../state/preview';

/** Longer numbers are set smaller, so that they stay exact and still fit. */
const LONG_NUMBER = 11;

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

export function Headline({ figures, size }: { figures: readonly Figure[]; size: Size }): ReactNode {
  return (
    <dl className="card headline">
      {figures.map(({ id, label, value, unit, note }) => (
        <Tile key={id} label={label} text={formatCount(value)} unit={unit} note={note} />
      ))}
      <Tile
        label="Size"
        text={formatBytes(size.bytes)}
        note={size.exact ? `${formatCount(size.bytes)} bytes` : 'counting the bytes…'}
      />
    </dl>
  );
}

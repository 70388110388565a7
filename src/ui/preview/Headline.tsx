/** The tiles of key figures at the top of the preview. */
import './Headline.css';
import { type ReactNode, type SyntheticEvent, useId, useState } from 'react';
import { definitionOf } from '../../engine/analysis/figure-definitions';
import type { Figure } from '../../engine/analysis/preview';
import { formatBytes, formatCompact, formatCount, formatDecimal, formatPercent } from '../../engine/settings/numbers';
import { useSize } from '../state/stale';

/** Longer numbers are set smaller, so that they stay exact and still fit. */
const LONG_NUMBER = 11;

const DEFINITION_PIXELS = 280;
const EDGE_PIXELS = 24;

export function formatFigure({ value, fraction, percent, approximate, awaited }: Figure): string {
  if (awaited) return '…';
  if (value === null) return '–';
  if (approximate) return `≈ ${formatCompact(value)}`;
  if (percent) return formatPercent(value, 3);
  return fraction ? formatDecimal(value) : formatCount(value);
}

/** A name whose definition shows while it is pointed at, or from a tap or the keyboard's focus until the focus leaves. */
function Term({ label, definition }: { label: string; definition: string }): ReactNode {
  const id = useId();
  /** How far the definition is moved left to stay on screen. It is undefined while the definition is hidden. */
  const [shift, setShift] = useState<number>();
  const show = ({ currentTarget }: SyntheticEvent): void =>
    setShift(Math.max(0, currentTarget.getBoundingClientRect().left + DEFINITION_PIXELS + EDGE_PIXELS - innerWidth));
  const hide = (): void => setShift(undefined);
  return (
    <dt onPointerLeave={({ pointerType }) => pointerType === 'mouse' && hide()}>
      <button
        type="button"
        className="term"
        aria-describedby={id}
        onPointerEnter={show}
        onFocus={show}
        onClick={show}
        onBlur={hide}
        onKeyDown={({ key }) => key === 'Escape' && hide()}
      >
        {label}
      </button>
      <span
        id={id}
        role="tooltip"
        className="definition"
        style={{ width: DEFINITION_PIXELS, marginLeft: -(shift ?? 0) }}
        hidden={shift === undefined}
      >
        {definition}
      </span>
    </dt>
  );
}

function Tile({
  id,
  label,
  text,
  unit,
  note,
  awaited,
}: Pick<Figure, 'id' | 'label' | 'unit' | 'note' | 'awaited'> & { text: string }): ReactNode {
  const definition = definitionOf(id);
  return (
    <div className="figure">
      {definition ? <Term label={label} definition={definition} /> : <dt>{label}</dt>}
      <dd className={text.length > LONG_NUMBER ? 'figure-value long' : 'figure-value'}>
        {text}
        {unit && <small> {unit}</small>}
      </dd>
      <dd className={awaited ? 'hint awaited' : 'hint'}>{note}</dd>
    </div>
  );
}

/** An awaited figure keeps the room of its last note, so that what is below does not jump. */
function FigureTile({ figure }: { figure: Figure }): ReactNode {
  const [note, setNote] = useState(figure.note);
  if (!figure.awaited && note !== figure.note) setNote(figure.note);
  return <Tile {...figure} text={formatFigure(figure)} note={note} />;
}

export function SizeTile(): ReactNode {
  const size = useSize();
  const note = size?.exact ? `${formatCount(size.bytes)} bytes` : 'estimated';
  return <Tile id="size" label="Size" text={size ? formatBytes(size.bytes) : '…'} note={note} />;
}

/** A row of counts, followed by `after`, and a row of measures. */
export function Headline({ figures, after }: { figures: readonly Figure[]; after?: ReactNode }): ReactNode {
  const [counts, measures] = [false, true].map((fraction) =>
    figures
      .filter((figure) => Boolean(figure.fraction) === fraction)
      .map((figure) => <FigureTile key={figure.id} figure={figure} />),
  );
  return (
    <div className="card headline">
      {counts.length > 0 && (
        <dl>
          {counts}
          {after}
        </dl>
      )}
      {measures.length > 0 && <dl className="measures">{measures}</dl>}
    </div>
  );
}

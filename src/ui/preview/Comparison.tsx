/** The card that lists the settings and figures in which the design differs from the pinned one. */
import './Comparison.css';
import type { ReactNode } from 'react';
import { differencesOf } from '../../engine/design/differences';
import { cutAt } from '../../engine/settings/message-text';
import { formatBytes } from '../../engine/settings/numbers';
import { PlainTable } from '../PlainTable';
import { replaceDraft } from '../state/design';
import type { Pinned } from '../state/pinned';
import type { Shown } from '../state/preview';
import { useSize } from '../state/stale';
import { formatFigure } from './Headline';

const MAX_TEXT_LENGTH = 200;

type Change = readonly [label: string, pinned: string, now: string];

function settingChanges(pinned: Shown, now: Shown): Change[] {
  return differencesOf(pinned.design, now.design).map(({ label, before, after }) => [label, before, after]);
}

function numberChanges(pinned: Pinned, now: Pinned): Change[] {
  const figures = [...now.preview.figures, ...pinned.preview.figures];
  const labels = new Map(figures.map(({ id, label }) => [id, label]));
  for (const { id, awaited } of figures) if (awaited) labels.delete(id);
  const textIn = ({ preview }: Shown, id: string): string => {
    const figure = preview.figures.find((other) => other.id === id);
    return figure ? `${formatFigure(figure)} ${figure.unit ?? ''}`.trim() : '–';
  };
  return [
    ...Array.from(labels, ([id, label]): Change => [label, textIn(pinned, id), textIn(now, id)]),
    ...(pinned.size && now.size
      ? [['Size', formatBytes(pinned.size.bytes), formatBytes(now.size.bytes)] as const]
      : []),
  ];
}

function ChangeTable({ title, changes }: { title: string; changes: readonly Change[] }): ReactNode {
  const changed = changes.filter(([, before, after]) => before !== after);
  const cut = (text: string): string => cutAt(text, MAX_TEXT_LENGTH);
  if (changed.length === 0) return <p className="hint">No {title.toLowerCase()} differs yet.</p>;
  return (
    <PlainTable headings={[title, 'Pinned', 'Now']}>
      {changed.map(([label, before, after]) => (
        <tr key={label}>
          <th scope="row">{label}</th>
          <td>{cut(before)}</td>
          <td>{cut(after)}</td>
        </tr>
      ))}
    </PlainTable>
  );
}

export default function Comparison({ pinned, now }: { pinned: Pinned; now: Shown }): ReactNode {
  const size = useSize();
  return (
    <section className="card comparison" aria-label="Comparison">
      <header className="card-header">
        <h2>Against the pinned design</h2>
        <button type="button" className="button" onClick={() => replaceDraft(pinned.design)}>
          Go back to it
        </button>
      </header>
      {pinned.design.kind === now.design.kind ? (
        <div className="comparison-tables">
          <ChangeTable title="Setting" changes={settingChanges(pinned, now)} />
          <ChangeTable title="Number" changes={numberChanges(pinned, { ...now, size })} />
        </div>
      ) : (
        <div className="comparison-tables">
          <p className="hint">It makes {pinned.design.kind}, so the two share no setting or chart.</p>
        </div>
      )}
    </section>
  );
}

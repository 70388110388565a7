/** The summary that appears after a download. */
import './Downloaded.css';
import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { firstFew } from '../../engine/settings/message-text';
import { formatBytes } from '../../engine/settings/numbers';
import type { Exported } from '../../worker/export.worker';
import { Prose } from '../help/Prose';
import { PlainTable } from '../PlainTable';
import { useDownload } from '../state/download';

const LISTED_NAMES = 4;

/** What the latest zip holds, and its card's own words on how to train on it. */
export default function Downloaded({ name, contents, training }: Exported & { name: string }): ReactNode {
  const card = useRef<HTMLElement>(null);
  useEffect(() => void (contents && card.current?.scrollIntoView()), [contents]);
  return (
    <section ref={card} className="card downloaded" aria-label="Your download">
      <header className="card-header">
        <div>
          <h2>Your download</h2>
          <p className="hint">{name}</p>
        </div>
        <button
          type="button"
          className="button quiet icon"
          aria-label="Close the summary"
          onClick={() => useDownload.setState({ finished: undefined })}
        >
          <X />
        </button>
      </header>
      <div className="downloaded-parts">
        <PlainTable headings={['In the zip', 'Size']}>
          {contents.map(({ purpose, names, bytes }) => (
            <tr key={purpose}>
              <th scope="row">
                {purpose}
                <p className="hint">{firstFew(names, LISTED_NAMES)}</p>
              </th>
              <td>{formatBytes(bytes)}</td>
            </tr>
          ))}
        </PlainTable>
        <Prose text={training || 'Each README.md in the zip says how to read its files.'} />
      </div>
    </section>
  );
}

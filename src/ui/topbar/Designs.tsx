/** The Designs button, and its dialog of the designs kept in this browser. */
import './Designs.css';
import { Copy, Library, Trash2, X } from 'lucide-react';
import { type FormEvent, type ReactNode, useRef, useState } from 'react';
import { replaceDraft, useDraft } from '../state/design';
import { type KeptDesign, keep, remove, store, useKept } from '../state/kept-designs';
import { backToDesign } from '../state/view';

const MAX_NAME_LENGTH = 100;

interface RowProps {
  readonly design: KeptDesign;
  onOpen(): void;
  onDelete(): void;
}

function Row({ design, onOpen, onDelete }: RowProps): ReactNode {
  const { name, draft, time } = design;
  return (
    <li>
      <div className="bare-field">
        <input
          className="text-input"
          aria-label="Name"
          maxLength={MAX_NAME_LENGTH}
          value={name}
          onChange={({ target }) => store({ ...design, name: target.value })}
        />
        <p className="hint">
          {draft.kind}, kept {new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
        </p>
      </div>
      <button type="button" className="button" aria-label={`Open ${name}`} onClick={onOpen}>
        Open
      </button>
      <button
        type="button"
        className="button quiet icon"
        title="Duplicate"
        aria-label={`Duplicate ${name}`}
        onClick={() => keep(`${name} copy`, draft)}
      >
        <Copy />
      </button>
      <button
        type="button"
        className="button quiet icon"
        title="Delete"
        aria-label={`Delete ${name}`}
        onClick={onDelete}
      >
        <Trash2 />
      </button>
    </li>
  );
}

function DesignList({ onClose }: { onClose(): void }): ReactNode {
  const { designs, failed } = useKept();
  const [name, setName] = useState('');
  const [deleted, setDeleted] = useState<readonly KeptDesign[]>([]);
  const lastDeleted = deleted.at(-1);
  const keepCurrent = (event: FormEvent): void => {
    event.preventDefault();
    if (keep(name.trim() || 'Untitled', useDraft.getState().draft)) setName('');
  };
  const open = ({ draft }: KeptDesign): void => {
    backToDesign();
    replaceDraft(draft);
    onClose();
  };
  return (
    <>
      <form onSubmit={keepCurrent}>
        <label className="bare-field">
          <input
            className="text-input"
            aria-label="Name for the current design"
            placeholder="Name the current design"
            maxLength={MAX_NAME_LENGTH}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
        </label>
        <button type="submit" className="button primary">
          Keep
        </button>
      </form>
      <p className="problem" role="alert">
        {failed && "This browser's storage is blocked or full. Use Save to keep the design as a file."}
      </p>
      <div role="status">
        {lastDeleted && (
          <p className="deleted">
            Deleted {lastDeleted.name}
            <button
              type="button"
              className="button"
              onClick={() => store(lastDeleted) && setDeleted(deleted.slice(0, -1))}
            >
              Undo delete
            </button>
          </p>
        )}
      </div>
      {designs.length === 0 && (
        <p className="hint">Designs that you keep stay in this browser, as they were when you kept them.</p>
      )}
      <ul>
        {designs.map((design) => (
          <Row
            key={design.id}
            design={design}
            onOpen={() => open(design)}
            onDelete={() => {
              remove(design);
              setDeleted([...deleted, design]);
            }}
          />
        ))}
      </ul>
    </>
  );
}

export function Designs(): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const close = (): void => dialog.current?.close();
  return (
    <>
      <button
        type="button"
        className="button quiet"
        title="Designs kept in this browser"
        onClick={() => dialog.current?.showModal()}
      >
        <Library /> <span className="wide-only">Designs</span>
      </button>
      <dialog ref={dialog} className="designs" aria-label="Designs">
        <h2>Designs</h2>
        <DesignList onClose={close} />
        <button type="button" className="button quiet icon close" aria-label="Close" onClick={close}>
          <X />
        </button>
      </dialog>
    </>
  );
}

/** The dialog of the designs that are saved in this browser. */
import './SavedDesigns.css';
import { Copy, Trash2 } from 'lucide-react';
import { type FormEvent, type ReactNode, useState } from 'react';
import { Dialog } from '../Dialog';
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
          {draft.kind}, saved {new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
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

export default function SavedDesigns({ onClose }: { onClose(): void }): ReactNode {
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
    <Dialog title="Saved designs" className="saved-designs" onClose={onClose}>
      <div className="saved-designs-body">
        <p className="hint">
          These stay in this browser, and are lost when its site data is cleared. Each holds a design's settings, from
          which its data is made again.
        </p>
        <form onSubmit={keepCurrent}>
          <label className="bare-field">
            <input
              className="text-input"
              aria-label="Name for the current design"
              placeholder="Name the current design"
              data-autofocus
              maxLength={MAX_NAME_LENGTH}
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
          </label>
          <button type="submit" className="button primary">
            Save
          </button>
        </form>
        <p className="problem" role="alert">
          {failed && "This browser's storage is blocked or full. Save the design as a file instead."}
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
      </div>
    </Dialog>
  );
}

/** The dialog in which a table of facts is reviewed before it is opened. */
import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import type { Choices } from '../../engine/reading/choices';
import { describeFormat, describeSkipped, newReading, type Reading } from '../../engine/reading/reading';
import { messageOf } from '../../engine/settings/message-text';
import { formatBytes } from '../../engine/settings/numbers';
import { Bridge, Stopped } from '../../worker/bridge';
import { createFileWorker } from '../../worker/create-file-worker';
import type { FileApi } from '../../worker/file.worker';
import type { TableReview } from '../../worker/review-table';
import { useDraft } from '../state/design';
import { analyzeFiles, pickedOf, showDesign, showTableReview } from '../state/files';
import { ChoiceControls, describeRefusal } from './ChoiceControls';
import { FirstRows } from './FirstRows';

const bridge = new Bridge<FileApi>(createFileWorker);

interface Answer extends TableReview {
  /** The choices with which the table was read. */
  readonly choices: Choices;
}

function failed(error: unknown, choices: Choices): Answer {
  return { choices, reading: newReading(), refusal: { cause: messageOf(error), fix: '' } };
}

function Notes({ reading }: { reading: Reading }): ReactNode {
  const indexes = reading.columns.flatMap(({ reason }, place) =>
    reason ? [`Column ${place + 1} was skipped as ${reason}.`] : [],
  );
  return (
    <ul className="reading-notes" aria-label="What was left out">
      {[...reading.warnings.keys()].map((warning) => (
        <li key={warning}>
          <TriangleAlert className="warning" /> {warning}
        </li>
      ))}
      {[...indexes, ...describeSkipped(reading, false)].map((note) => (
        <li key={note}>
          <Info /> {note}
        </li>
      ))}
    </ul>
  );
}

/** Shows how a table was understood, and lets the user correct that, before it replaces the design. */
export default function TableDialog({ file }: { file: File }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [choices, setChoices] = useState<Choices>({});
  const [answer, setAnswer] = useState<Answer>();
  const [isOpening, setIsOpening] = useState(false);
  useEffect(() => {
    dialog.current?.showModal();
    // The only control so far is Cancel, which Enter should not press.
    dialog.current?.focus();
    return () => bridge.stop();
  }, []);
  useEffect(() => {
    if (bridge.busy) bridge.stop();
    // A table keeps the language on screen. After a design of sequences it is in English, which shows its names.
    const language = useDraft.getState().draft.language === 'numbered' ? 'numbered' : 'english';
    bridge
      .call((api) => api.reviewTable(file, choices, language))
      .then(
        (review) => setAnswer({ ...review, choices }),
        (error: unknown) => error instanceof Stopped || setAnswer(failed(error, choices)),
      );
  }, [file, choices]);

  const close = (): void => dialog.current?.close();
  async function accept(): Promise<void> {
    setIsOpening(true);
    try {
      const opened = await bridge.call((api) => api.acceptTable());
      close();
      showDesign(file.name, { ...opened, notes: [`It has ${answer?.summary}.`, ...opened.notes] }, { isTable: true });
    } catch (error) {
      if (!(error instanceof Stopped)) setAnswer(failed(error, choices));
      setIsOpening(false);
    }
  }
  function readAsSequences(): void {
    close();
    void analyzeFiles(pickedOf([file]));
  }

  const isBusy = isOpening || answer?.choices !== choices;
  const { reading, refusal, summary } = answer ?? {};
  const hasNumbers = reading?.firstRows.some(
    ({ cells }) => cells.filter((cell) => /^[[\d]/.test(cell)).length > cells.length / 2,
  );
  return (
    <dialog
      ref={dialog}
      className="table-dialog"
      tabIndex={-1}
      aria-labelledby={titleId}
      onClose={() => showTableReview(undefined)}
    >
      <header>
        <h2 id={titleId}>Facts from {file.name}</h2>
        <p className="hint">
          {formatBytes(file.size)}.{' '}
          {reading?.format.length ? describeFormat(refusal ? { ...reading, layout: undefined } : reading) : ''}
        </p>
      </header>
      <div className="table-dialog-body" aria-busy={isBusy}>
        {!reading && <progress aria-label="Reading the table" />}
        {reading && (
          <>
            <div className="choices">
              <ChoiceControls reading={reading} choices={choices} open={refusal?.choice} onChange={setChoices} />
            </div>
            {reading.firstRows.length > 0 && <FirstRows reading={reading} choices={choices} onChange={setChoices} />}
            <Notes reading={reading} />
          </>
        )}
      </div>
      <footer>
        <div className="outcome">
          <p role="alert" className="refusal">
            {refusal && <CircleAlert />}
            {refusal && describeRefusal(refusal)}
          </p>
          <p role="status">
            <strong>{summary}</strong>
            {summary && <span className="hint">They replace your design, and Undo brings it back.</span>}
          </p>
        </div>
        {hasNumbers && (
          <button type="button" className="button quiet" onClick={readAsSequences}>
            Read as sequences
          </button>
        )}
        <button type="button" className="button" onClick={close}>
          Cancel
        </button>
        <button type="button" className="button primary" disabled={isBusy || !summary} onClick={accept}>
          Use these facts
        </button>
      </footer>
    </dialog>
  );
}

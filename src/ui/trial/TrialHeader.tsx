/** The line above a trial's result: its name, whether its design is still on screen, the way to its model, and its removal. */
import { History, MessageCircleQuestion, Trash2 } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Design } from '../../engine/design/design';
import type { ListedTrial } from '../../worker/trial-storage';
import { replaceDraft, useChecked } from '../state/design';
import { useTrial } from '../state/trial';
import { removeTrial, useTrialList } from '../state/trial-list';
import { focusMainButton, goToAskModel } from './focus';
import { changesBetween, describeChanges, trialTone } from './trial-names';

function Outdated({ tried, isOpened }: { tried: Design; isOpened: boolean }): ReactNode {
  const { design } = useChecked();
  const changes = useMemo(() => (design ? changesBetween(tried, design) : []), [tried, design]);
  const text = `${isOpened ? 'This trial is of another design' : 'The design has changed since this trial'}: ${describeChanges(changes)}.`;
  const goBack = (): void => {
    replaceDraft(tried);
    focusMainButton();
  };
  return (
    <div className="trial-outdated" role="status">
      {changes.length > 0 && (
        <>
          <History />
          <p className="warning" title={text}>
            {text}
          </p>
          <button type="button" className="button" onClick={goBack}>
            {isOpened ? 'Open its design' : 'Go back to it'}
          </button>
        </>
      )}
    </div>
  );
}

/** Says that a finished trial is not in the browser's storage, if that is so. */
export function NotKept({ trial }: { trial: ListedTrial }): ReactNode {
  const isKept = useTrialList((list) => list.isKept[trial.id]);
  return isKept === false && <span className="warning">Not kept after a reload</span>;
}

export function RemoveButton({ trial, onRemoved }: { trial: ListedTrial; onRemoved(): void }): ReactNode {
  const isLive = useTrial(({ liveId }) => liveId === trial.id);
  const label = `Remove trial ${trial.number}`;
  const remove = (): void => {
    void removeTrial(trial);
    onRemoved();
  };
  return (
    <button
      type="button"
      className="button quiet icon"
      aria-label={label}
      title={label}
      disabled={isLive}
      onClick={remove}
    >
      <Trash2 />
    </button>
  );
}

interface TrialHeaderProps {
  readonly trial: ListedTrial;
  readonly name: string;
  /** Whether the result on screen has a finished model. */
  readonly hasModel: boolean;
}

export function TrialHeader({ trial, name, hasModel }: TrialHeaderProps): ReactNode {
  return (
    <header className="trial-header">
      <h2 className="trial-name" data-tone={trialTone(trial)} title={name}>
        {name}
      </h2>
      <NotKept trial={trial} />
      <Outdated tried={trial.experiment.design} isOpened={trial.fileName !== undefined} />
      {hasModel && (
        <button type="button" className="button quiet" onClick={goToAskModel}>
          <MessageCircleQuestion /> Ask the model
        </button>
      )}
      <RemoveButton trial={trial} onRemoved={focusMainButton} />
    </header>
  );
}

/** The list of trials: those of this visit, those that the browser kept, and those that were opened from files. */
import { create } from 'zustand';
import { messageOf } from '../../engine/settings/message-text';
import type { Experiment, VariantOutcome } from '../../trial/experiment/experiment';
import { resultsWorker } from '../../worker/results-bridge';
import type { ListedTrial } from '../../worker/trial-storage';
import { newId } from './kept-designs';
import { notify } from './notices';
import { showTab } from './view';

/** The browser keeps this many of the latest trials. */
export const MAX_KEPT_TRIALS = 30;

/** Tabs share the count, so that no two trials get the same number. */
const COUNT_KEY = 'tokenloom.trial-count';

const REFUSALS = {
  full: "The browser's storage is full. Remove earlier trials to make room for the next.",
  unavailable: 'This browser gives the page no storage.',
};

interface TrialList {
  /** The trials, starting with the latest. */
  readonly trials: readonly ListedTrial[];
  /** The trial that was picked, and which of its variants. Until one is picked, the latest is shown. */
  readonly shownId?: string;
  readonly variant?: number;
  /** Whether each finished trial is in the browser's storage. A trial has no entry until that is known. */
  readonly isKept: Readonly<Record<string, boolean>>;
}

export const useTrialList = create<TrialList>(() => ({ trials: [], isKept: {} }));

export const shownTrialOf = ({ trials, shownId }: TrialList): ListedTrial | undefined =>
  trials.find(({ id }) => id === shownId) ?? trials[0];

/** The variant that was picked, or else the first that has results. */
export function shownVariantOf({ variants }: Experiment, picked?: number): VariantOutcome {
  return variants[picked ?? variants.findIndex(({ report }) => report)] ?? variants[0];
}

function nextNumber(): number {
  const listed = Math.max(0, ...useTrialList.getState().trials.map(({ number }) => number));
  try {
    const counted = Number(localStorage.getItem(COUNT_KEY));
    const number = Math.max(listed, Number.isSafeInteger(counted) ? counted : 0) + 1;
    localStorage.setItem(COUNT_KEY, String(number));
    return number;
  } catch {
    return listed + 1;
  }
}

export function newTrial(experiment: Experiment): ListedTrial {
  return { id: newId(), number: nextNumber(), time: Date.now(), experiment };
}

/** Adds a trial to the list, or brings it up to date. */
export function listTrial(trial: ListedTrial): void {
  useTrialList.setState(({ trials }) => ({
    trials: [trial, ...trials.filter(({ id }) => id !== trial.id)].sort((a, b) => b.time - a.time),
  }));
}

export function unlistTrial(id: string): void {
  useTrialList.setState((list) => ({
    trials: list.trials.filter((trial) => trial.id !== id),
    variant: shownTrialOf(list)?.id === id ? undefined : list.variant,
  }));
}

export function showTrial(id: string): void {
  useTrialList.setState({ shownId: id, variant: undefined });
}

export function showVariant(variant: number): void {
  useTrialList.setState({ variant });
}

function markKept(id: string, isKept: boolean): void {
  useTrialList.setState((list) => ({ isKept: { ...list.isKept, [id]: isKept } }));
}

let storageQueue: Promise<void> = Promise.resolve();

/** Runs the work on storage in order, so that a trial which was just removed is not read back. It handles its own errors. */
function inOrder(work: () => Promise<void>): Promise<void> {
  storageQueue = storageQueue.then(work);
  return storageQueue;
}

/** Lists the stored trials that are not listed yet. One that has left the storage stays on screen, and is marked. */
export function readKeptTrials(): Promise<void> {
  return inOrder(async () => {
    try {
      const stored = await resultsWorker.call((api) => api.storedTrialIds());
      const { isKept } = useTrialList.getState();
      for (const id of Object.keys(isKept)) if (isKept[id] && !stored.includes(id)) markKept(id, false);
      // Each comes in a message of its own, so that many large ones do not block the page.
      for (const id of stored.filter((other) => !(other in isKept))) {
        const trial = await resultsWorker.call((api) => api.readTrial(id));
        if (!trial) continue;
        listTrial(trial);
        markKept(id, true);
        if (useTrialList.getState().shownId === undefined) showTrial(id);
      }
    } catch {
      // Without storage there is nothing to read. The user is told when a trial cannot be kept.
    }
  });
}

/** Lists a finished trial, and stores it. */
export async function keepTrial(trial: ListedTrial): Promise<void> {
  listTrial(trial);
  await inOrder(async () => {
    const outcome = await resultsWorker
      .call((api) => api.storeTrial(trial, MAX_KEPT_TRIALS))
      .catch(() => 'unavailable' as const);
    markKept(trial.id, outcome === 'stored');
    if (outcome === 'stored') return;
    const advice = 'The trial stays here until you leave the page, and Save trial writes it to a file.';
    notify('error', `Trial ${trial.number} will not survive a reload`, [REFUSALS[outcome], advice]);
  });
  await readKeptTrials();
}

export function openTrial(fileName: string, experiment: Experiment): Promise<void> {
  const trial = { ...newTrial(experiment), fileName };
  showTrial(trial.id);
  showTab('Trial');
  return keepTrial(trial);
}

export function removeTrial(trial: ListedTrial): Promise<void> {
  unlistTrial(trial.id);
  const bringBack = (): void => {
    notify('success', `Brought back trial ${trial.number}`);
    void keepTrial(trial);
  };
  notify('success', `Removed trial ${trial.number}`, [], { label: 'Bring it back', run: bringBack });
  return inOrder(async () => {
    if (!useTrialList.getState().isKept[trial.id]) return;
    await resultsWorker
      .call((api) => api.deleteTrial(trial.id))
      .catch((error: unknown) => notify('error', `Trial ${trial.number} is still stored`, [messageOf(error)]));
  });
}

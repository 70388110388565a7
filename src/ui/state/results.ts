/** The store of the results file that the user opened. */
import { create } from 'zustand';
import type { ResultsFile } from '../../trial/results/results-file';
import { showTab } from './view';

/** The `results.json` that was opened last. */
export const useResults = create<{ readonly file?: ResultsFile }>(() => ({}));

export function showResults(file: ResultsFile): void {
  useResults.setState({ file });
  showTab('Trial');
}

export function closeResults(): void {
  useResults.setState({ file: undefined });
}

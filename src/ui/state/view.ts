/** What the page shows: the design with one of its tabs, or files of sequences in its place. */
import { create } from 'zustand';
import type { AnalysisRequest, FileAnalysis } from '../../worker/analyze-files';

export const TABS = ['Preview', 'Trial'] as const;
export type Tab = (typeof TABS)[number];

export interface Analysis {
  readonly name: string;
  readonly request: AnalysisRequest;
  /** The share of the reading that is done, while it goes on. */
  readonly progress?: number;
  readonly result?: FileAnalysis;
  /** Why the worker gave no result. */
  readonly failure?: string;
}

interface View {
  /** The design's tab. It is kept while files are shown, so that the user comes back to it. */
  readonly tab: Tab;
  readonly analysis?: Analysis;
}

export const useView = create<View>(() => ({ tab: 'Preview' }));

/** Whether files are shown in place of the design. Controls that act on the design are then disabled. */
export const isDesignHidden = ({ analysis }: View): boolean => analysis !== undefined;

export function showTab(tab: Tab): void {
  useView.setState({ tab, analysis: undefined });
}

export function showAnalysis(analysis: Analysis): void {
  useView.setState({ analysis });
}

export function backToDesign(): void {
  showTab(useView.getState().tab);
}

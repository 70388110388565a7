import { create } from 'zustand';

export const TABS = ['Preview', 'Trial'] as const;
export type Tab = (typeof TABS)[number];

export const useView = create<{ readonly tab: Tab }>(() => ({ tab: 'Preview' }));

export function showTab(tab: Tab): void {
  useView.setState({ tab });
}

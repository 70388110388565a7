/** Stores which subject is selected in the preview of facts. */
import { create } from 'zustand';
import type { FactsDesign } from '../../engine/facts/settings/schema';

const useSelection = create(() => ({ subject: 0 }));

/** The subject that the table marks and the drawing shows. */
export function useSelectedSubject({ subjects }: FactsDesign): number {
  return useSelection(({ subject }) => (subject < subjects ? subject : 0));
}

export function selectSubject(subject: number): void {
  useSelection.setState({ subject });
}

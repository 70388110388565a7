/** Which of the top bar's dialogs is open. Keyboard shortcuts and links elsewhere in the page open them too. */
import { create } from 'zustand';

export type ShownDialog =
  | { readonly name: 'presets' }
  | { readonly name: 'saved designs' }
  /** `setting` is the path of the setting to explain, such as `repeats` or `edits.0.training.rank`. */
  | { readonly name: 'help'; readonly setting?: string };

export const useDialog = create<{ readonly shown?: ShownDialog }>(() => ({}));

export function showDialog(shown: ShownDialog): void {
  useDialog.setState({ shown });
}

export function closeDialog(): void {
  useDialog.setState({ shown: undefined });
}

/** The button that names the preset on screen, and opens the list of presets. */
import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { showDialog } from '../state/dialogs';
import { useOpenedPreset } from '../state/opened-preset';

export function PresetsButton(): ReactNode {
  const opened = useOpenedPreset();
  return (
    <button
      type="button"
      className="button presets-button"
      title="Search the presets (Ctrl+K or ⌘K)"
      aria-haspopup="dialog"
      aria-keyshortcuts="Control+K Meta+K"
      onClick={() => showDialog({ name: 'presets' })}
    >
      <span className="presets-word">Presets</span>{' '}
      {opened && <span className="preset-name">{opened.preset.name}</span>}{' '}
      {opened?.isChanged && <span className="tag">changed</span>}
      <ChevronDown />
    </button>
  );
}

/** The bar at the top of the page, with the tools that act on the whole design. */
import './TopBar.css';
import { CircleHelp, Pin, PinOff, Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { PresetsButton } from '../presets/PresetsButton';
import { Segmented } from '../Segmented';
import { redo, switchKind, undo, useDraft } from '../state/design';
import { showDialog } from '../state/dialogs';
import { togglePin, usePinned } from '../state/pinned';
import { usePreview } from '../state/preview';
import { backToDesign, isDesignHidden, useView } from '../state/view';
import { OpenMenu, SaveDesignMenu, ShareMenu } from './DesignMenus';
import { DownloadButton } from './DownloadButton';
import { SkipLinks } from './SkipLinks';

interface ToolProps {
  readonly isHidden: boolean;
}

function KindSwitch(): ReactNode {
  const kind = useDraft(({ draft }) => draft.kind);
  const change = (name: string): void => {
    backToDesign();
    switchKind(name === 'Facts' ? 'facts' : 'sequences');
  };
  return (
    <Segmented
      label="Kind of dataset"
      options={['Facts', 'Sequences']}
      value={kind === 'facts' ? 'Facts' : 'Sequences'}
      onChange={change}
    />
  );
}

function PinButton({ isHidden }: ToolProps): ReactNode {
  const isPinned = usePinned(({ pinned }) => pinned !== undefined);
  const canPin = usePreview(({ shown }) => shown !== undefined);
  return (
    <button
      type="button"
      className="button quiet"
      title={isPinned ? 'Stop comparing' : 'Pin this design, to compare changes with it'}
      disabled={isHidden || !canPin}
      onClick={togglePin}
    >
      {isPinned ? <PinOff /> : <Pin />} {isPinned ? 'Unpin' : 'Compare'}
    </button>
  );
}

const HISTORY = {
  Undo: { Icon: Undo2, steps: 'pastStates', go: undo },
  Redo: { Icon: Redo2, steps: 'futureStates', go: redo },
} as const;

/** With no step left, the button is only marked as disabled, because disabling it would drop the focus. */
function HistoryButton({ name, isHidden }: ToolProps & { readonly name: keyof typeof HISTORY }): ReactNode {
  const { Icon, steps, go } = HISTORY[name];
  const hasStep = useStore(useDraft.temporal, (history) => history[steps].length > 0);
  return (
    <button
      type="button"
      className="button quiet icon"
      title={name}
      disabled={isHidden}
      aria-disabled={isHidden || !hasStep}
      onClick={go}
    >
      <Icon /> <span className="caption">{name}</span>
    </button>
  );
}

export function TopBar(): ReactNode {
  const isHidden = useView(isDesignHidden);
  return (
    <header className="top-bar">
      <SkipLinks />
      <h1>
        <img src="./icon.svg" alt="" width={22} height={22} /> Tokenloom
      </h1>
      <div className="top-bar-design">
        <KindSwitch />
        <PresetsButton />
      </div>
      <div className="top-bar-tools">
        <OpenMenu />
        <SaveDesignMenu isHidden={isHidden} />
        <ShareMenu isHidden={isHidden} />
        <PinButton isHidden={isHidden} />
        <HistoryButton name="Undo" isHidden={isHidden} />
        <HistoryButton name="Redo" isHidden={isHidden} />
        <button
          type="button"
          className="button quiet"
          aria-keyshortcuts="F1"
          onClick={() => showDialog({ name: 'help' })}
        >
          <CircleHelp /> Help
        </button>
      </div>
      <DownloadButton isHidden={isHidden} />
    </header>
  );
}

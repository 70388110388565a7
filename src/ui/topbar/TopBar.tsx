/** The bar at the top of the page, with the tools that act on the whole design. */
import './TopBar.css';
import { Item } from '@radix-ui/react-dropdown-menu';
import { FolderOpen, Pin, PinOff, Redo2, Save, Share2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { HelpButton } from '../help/HelpButton';
import { Menu, MenuText } from '../Menu';
import { Segmented } from '../Segmented';
import { redo, switchKind, undo, useChecked, useDraft } from '../state/design';
import { openFiles, saveDesign } from '../state/files';
import { pickFiles } from '../state/pick-files';
import { togglePin, usePinned } from '../state/pinned';
import { usePreview } from '../state/preview';
import { copyCommand, copyLink } from '../state/sharing';
import { backToDesign, isDesignHidden, useView } from '../state/view';
import { Designs } from './Designs';
import { DownloadButton } from './DownloadButton';
import { Presets } from './Presets';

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

function FileButtons({ isHidden }: ToolProps): ReactNode {
  const { design } = useChecked();
  return (
    <>
      <Menu
        trigger={
          <button type="button" className="button quiet">
            <FolderOpen /> <span className="wide-only">Open</span>
          </button>
        }
      >
        <Item className="menu-item" onSelect={() => pickFiles('file', openFiles)}>
          <MenuText title="File" detail="A design, a zipped dataset, a table of facts or sequences." />
        </Item>
        <Item className="menu-item" onSelect={() => pickFiles('folder', openFiles)}>
          <MenuText title="Folder" detail="A dataset that Tokenloom or Behemoth wrote." />
        </Item>
      </Menu>
      <button type="button" className="button quiet" disabled={isHidden || !design} onClick={saveDesign}>
        <Save /> <span className="wide-only">Save</span>
      </button>
    </>
  );
}

function ShareMenu({ isHidden }: ToolProps): ReactNode {
  const { design } = useChecked();
  const trigger = (
    <button type="button" className="button quiet" disabled={isHidden || !design}>
      <Share2 /> <span className="wide-only">Share</span>
    </button>
  );
  return (
    <Menu trigger={trigger}>
      <Item className="menu-item" onSelect={() => design && copyLink(design)}>
        <MenuText title="Copy link" detail="The whole design, in an address." />
      </Item>
      <Item className="menu-item" onSelect={() => design && copyCommand(design)}>
        <MenuText title="Copy command" detail="The same bundle, from a shell." />
      </Item>
    </Menu>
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
      {isPinned ? <PinOff /> : <Pin />} <span className="wide-only">{isPinned ? 'Unpin' : 'Compare'}</span>
    </button>
  );
}

function HistoryButtons({ isHidden }: ToolProps): ReactNode {
  const canUndo = useStore(useDraft.temporal, ({ pastStates }) => pastStates.length > 0);
  const canRedo = useStore(useDraft.temporal, ({ futureStates }) => futureStates.length > 0);
  return (
    <>
      <button
        type="button"
        className="button quiet icon"
        title="Undo"
        aria-label="Undo"
        disabled={isHidden || !canUndo}
        onClick={undo}
      >
        <Undo2 />
      </button>
      <button
        type="button"
        className="button quiet icon"
        title="Redo"
        aria-label="Redo"
        disabled={isHidden || !canRedo}
        onClick={redo}
      >
        <Redo2 />
      </button>
    </>
  );
}

export function TopBar(): ReactNode {
  const isHidden = useView(isDesignHidden);
  return (
    <header className="top-bar">
      <h1>
        <img src="./icon.svg" alt="" width={22} height={22} /> Tokenloom
      </h1>
      <div className="top-bar-tools">
        <KindSwitch />
        <Presets />
        <FileButtons isHidden={isHidden} />
        <Designs />
        <ShareMenu isHidden={isHidden} />
        <PinButton isHidden={isHidden} />
        <HistoryButtons isHidden={isHidden} />
        <HelpButton />
      </div>
      <DownloadButton isHidden={isHidden} />
    </header>
  );
}

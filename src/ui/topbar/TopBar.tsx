/** The bar at the top of the page, with the tools that act on the whole design. */
import './TopBar.css';
import { Item } from '@radix-ui/react-dropdown-menu';
import { CircleHelp, FolderOpen, Pin, PinOff, Redo2, Save, Share2, Undo2 } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useStore } from 'zustand';
import { Menu, MenuText } from '../Menu';
import { PresetsButton } from '../presets/PresetsButton';
import { Segmented } from '../Segmented';
import { redo, switchKind, undo, useChecked, useDraft } from '../state/design';
import { showDialog } from '../state/dialogs';
import { openFiles, saveDesign } from '../state/files';
import { pickFiles } from '../state/pick-files';
import { togglePin, usePinned } from '../state/pinned';
import { usePreview } from '../state/preview';
import { copyCommand, copyLink } from '../state/sharing';
import { backToDesign, isDesignHidden, useView } from '../state/view';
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

/** A dialog gives the focus back to where it was. The item of a menu is gone by then, so its button takes the focus first. */
function showSavedDesigns(menuButton: HTMLButtonElement | null): void {
  menuButton?.focus();
  showDialog({ name: 'saved designs' });
}

function OpenMenu(): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const trigger = (
    <button ref={button} type="button" className="button quiet">
      <FolderOpen /> Open
    </button>
  );
  return (
    <Menu trigger={trigger}>
      <Item className="menu-item" onSelect={() => pickFiles('file', openFiles)}>
        <MenuText title="File" detail="A design, a zipped dataset, a table of facts or sequences." />
      </Item>
      <Item className="menu-item" onSelect={() => pickFiles('folder', openFiles)}>
        <MenuText title="Folder" detail="A dataset that Tokenloom or Behemoth wrote." />
      </Item>
      <Item className="menu-item" onSelect={() => showSavedDesigns(button.current)}>
        <MenuText title="Saved designs" detail="The designs that are saved in this browser." />
      </Item>
    </Menu>
  );
}

/** A draft with a problem can be saved in the browser, to be finished later, but it is no design file. */
function SaveDesignMenu({ isHidden }: ToolProps): ReactNode {
  const { design } = useChecked();
  const button = useRef<HTMLButtonElement>(null);
  const trigger = (
    <button ref={button} type="button" className="button quiet" disabled={isHidden}>
      <Save /> Save design
    </button>
  );
  return (
    <Menu trigger={trigger} note="This saves the settings, from which the same data can be made again.">
      <Item className="menu-item" disabled={!design} onSelect={saveDesign}>
        <MenuText
          title="As a file"
          detail={design ? 'A design.json, which Open and the command read.' : 'Correct the marked settings first.'}
        />
      </Item>
      <Item className="menu-item" onSelect={() => showSavedDesigns(button.current)}>
        <MenuText title="In this browser" detail="Under a name, to find again under Open." />
      </Item>
    </Menu>
  );
}

function ShareMenu({ isHidden }: ToolProps): ReactNode {
  const { design } = useChecked();
  const trigger = (
    <button type="button" className="button quiet" disabled={isHidden || !design}>
      <Share2 /> Share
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
      {isPinned ? <PinOff /> : <Pin />} {isPinned ? 'Unpin' : 'Compare'}
    </button>
  );
}

/** With no step left, a button is only marked as disabled, because disabling it would drop the focus. */
function HistoryButtons({ isHidden }: ToolProps): ReactNode {
  const canUndo = useStore(useDraft.temporal, ({ pastStates }) => pastStates.length > 0);
  const canRedo = useStore(useDraft.temporal, ({ futureStates }) => futureStates.length > 0);
  return (
    <>
      <button
        type="button"
        className="button quiet icon"
        title="Undo"
        disabled={isHidden}
        aria-disabled={isHidden || !canUndo}
        onClick={undo}
      >
        <Undo2 /> <span className="caption">Undo</span>
      </button>
      <button
        type="button"
        className="button quiet icon"
        title="Redo"
        disabled={isHidden}
        aria-disabled={isHidden || !canRedo}
        onClick={redo}
      >
        <Redo2 /> <span className="caption">Redo</span>
      </button>
    </>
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
        <HistoryButtons isHidden={isHidden} />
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

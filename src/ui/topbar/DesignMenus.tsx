/** The top bar's menus, which open, save and share a design. */
import { FolderOpen, Save, Share2 } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { Menu } from '../Menu';
import { useChecked } from '../state/design';
import { showDialog } from '../state/dialogs';
import { openFiles, saveDesign } from '../state/files';
import { pickFiles } from '../state/pick-files';
import { copyCommand, copyLink } from '../state/sharing';

/** A dialog gives the focus back to where it was. The item of a menu is gone by then, so its button takes the focus first. */
function showSavedDesigns(menuButton: HTMLButtonElement | null): void {
  menuButton?.focus();
  showDialog({ name: 'saved designs' });
}

export function OpenMenu(): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const trigger = (
    <button ref={button} type="button" className="button quiet">
      <FolderOpen /> Open
    </button>
  );
  const entries = [
    {
      title: 'File',
      detail: 'A design, a zipped dataset, a table of facts or sequences.',
      onSelect: () => pickFiles('file', openFiles),
    },
    {
      title: 'Folder',
      detail: 'A dataset that Tokenloom or Behemoth wrote.',
      onSelect: () => pickFiles('folder', openFiles),
    },
    {
      title: 'Saved designs',
      detail: 'The designs that are saved in this browser.',
      onSelect: () => showSavedDesigns(button.current),
    },
  ];
  return <Menu trigger={trigger} entries={entries} />;
}

/** A draft with a problem can be saved in the browser, to be finished later, but it is no design file. */
export function SaveDesignMenu({ isHidden }: { isHidden: boolean }): ReactNode {
  const { design } = useChecked();
  const button = useRef<HTMLButtonElement>(null);
  const trigger = (
    <button ref={button} type="button" className="button quiet" disabled={isHidden}>
      <Save /> Save design
    </button>
  );
  const entries = [
    {
      title: 'As a file',
      detail: design ? 'A design.json, which Open and the command read.' : 'Correct the marked settings first.',
      disabled: !design,
      onSelect: saveDesign,
    },
    {
      title: 'In this browser',
      detail: 'Under a name, to find again under Open.',
      onSelect: () => showSavedDesigns(button.current),
    },
  ];
  return (
    <Menu
      trigger={trigger}
      note="This saves the settings, from which the same data can be made again."
      entries={entries}
    />
  );
}

export function ShareMenu({ isHidden }: { isHidden: boolean }): ReactNode {
  const { design } = useChecked();
  const trigger = (
    <button type="button" className="button quiet" disabled={isHidden || !design}>
      <Share2 /> Share
    </button>
  );
  const entries = [
    { title: 'Copy link', detail: 'The whole design, in an address.', onSelect: () => design && copyLink(design) },
    { title: 'Copy command', detail: 'The same bundle, from a shell.', onSelect: () => design && copyCommand(design) },
  ];
  return <Menu trigger={trigger} entries={entries} />;
}

import './TopBar.css';
import { Item } from '@radix-ui/react-dropdown-menu';
import { FolderOpen, Redo2, Save, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { Menu, MenuText } from '../Menu';
import { Segmented } from '../Segmented';
import { closeAnalysis } from '../state/analysis';
import { redo, switchKind, undo, useChecked, useDraft } from '../state/design';
import { openFiles, saveDesign } from '../state/files';
import { pickFiles } from '../state/pick-files';
import { DownloadButton } from './DownloadButton';
import { Presets } from './Presets';

function KindSwitch(): ReactNode {
  const kind = useDraft(({ draft }) => draft.kind);
  const change = (name: string): void => {
    closeAnalysis();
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

function FileButtons(): ReactNode {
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
      <button type="button" className="button quiet" disabled={!design} onClick={saveDesign}>
        <Save /> <span className="wide-only">Save</span>
      </button>
    </>
  );
}

function HistoryButtons(): ReactNode {
  const canUndo = useStore(useDraft.temporal, ({ pastStates }) => pastStates.length > 0);
  const canRedo = useStore(useDraft.temporal, ({ futureStates }) => futureStates.length > 0);
  return (
    <>
      <button
        type="button"
        className="button quiet icon"
        title="Undo"
        aria-label="Undo"
        disabled={!canUndo}
        onClick={undo}
      >
        <Undo2 />
      </button>
      <button
        type="button"
        className="button quiet icon"
        title="Redo"
        aria-label="Redo"
        disabled={!canRedo}
        onClick={redo}
      >
        <Redo2 />
      </button>
    </>
  );
}

export function TopBar(): ReactNode {
  return (
    <header className="top-bar">
      <h1>
        <img src="./icon.svg" alt="" width={22} height={22} /> Tokenloom
      </h1>
      <div className="top-bar-tools">
        <KindSwitch />
        <Presets />
        <FileButtons />
        <HistoryButtons />
      </div>
      <DownloadButton />
    </header>
  );
}

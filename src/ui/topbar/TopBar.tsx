import './TopBar.css';
import { Item } from '@radix-ui/react-dropdown-menu';
import { ChevronDown, FolderOpen, Redo2, Save, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { PRESETS, type Preset } from '../../engine/design/presets';
import { Menu, MenuText } from '../Menu';
import { Segmented } from '../Segmented';
import { closeAnalysis } from '../state/analysis';
import { redo, replaceDraft, switchKind, undo, useChecked, useDraft } from '../state/design';
import { openFiles, saveDesign } from '../state/files';
import { pickFiles } from '../state/pick-files';
import { DownloadButton } from './DownloadButton';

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

function Presets(): ReactNode {
  const kind = useDraft(({ draft }) => draft.kind);
  const choose = (settings: Preset['settings']): void => {
    closeAnalysis();
    replaceDraft(settings);
  };
  const trigger = (
    <button type="button" className="button">
      Presets <ChevronDown />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      {PRESETS.filter(({ settings }) => settings.kind === kind).map(({ name, idea, settings }) => (
        <Item key={name} className="menu-item" onSelect={() => choose(settings)}>
          <MenuText title={name} detail={idea} />
        </Item>
      ))}
    </Menu>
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

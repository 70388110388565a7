import './TopBar.css';
import { Item } from '@radix-ui/react-dropdown-menu';
import { ChevronDown, FolderOpen, Redo2, Save, Undo2 } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useStore } from 'zustand';
import { PRESETS } from '../../engine/design/presets';
import { Menu, MenuText } from '../Menu';
import { redo, replaceDraft, undo, useChecked, useDraft } from '../state/design';
import { openFile, saveDesign } from '../state/files';
import { DownloadButton } from './DownloadButton';

function Presets(): ReactNode {
  const trigger = (
    <button type="button" className="button">
      Presets <ChevronDown />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      {PRESETS.map(({ name, idea, settings }) => (
        <Item key={name} className="menu-item" onSelect={() => replaceDraft(settings)}>
          <MenuText title={name} detail={idea} />
        </Item>
      ))}
    </Menu>
  );
}

function FileButtons(): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const { design } = useChecked();
  return (
    <>
      <button type="button" className="button quiet" onClick={() => picker.current?.click()}>
        <FolderOpen /> <span className="wide-only">Open</span>
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          // Clearing the input lets the same file be picked again.
          target.value = '';
          if (file) void openFile(file);
        }}
      />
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
        <Presets />
        <FileButtons />
        <HistoryButtons />
      </div>
      <DownloadButton />
    </header>
  );
}

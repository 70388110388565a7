/**
 * The layout of the whole page: the top bar, the settings beside the preview, and the dialogs and notices over them.
 */
import './App.css';
import { lazy, type ReactNode, useDeferredValue } from 'react';
import { DropZone } from './DropZone';
import { Later } from './Later';
import { Notices } from './Notices';
import { PreviewPane } from './preview/PreviewPane';
import { SettingsPane } from './settings/SettingsPane';
import { closeDialog, useDialog } from './state/dialogs';
import { useTableToReview } from './state/files';
import { useView } from './state/view';
import { TopBar } from './topbar/TopBar';

const FileView = lazy(() => import('./sequences/FileView'));
const TableDialog = lazy(() => import('./reading/TableDialog'));
const PresetList = lazy(() => import('./presets/PresetList'));
const Manual = lazy(() => import('./help/Manual'));
const SavedDesigns = lazy(() => import('./topbar/SavedDesigns'));

function Dialogs(): ReactNode {
  const chosen = useDialog((state) => state.shown);
  // A dialog opens deferred, since React would otherwise hold it back for 300 ms after fetching its script. It closes at once.
  const shown = useDeferredValue(chosen) === chosen ? chosen : undefined;
  return (
    <>
      <Later>{shown?.name === 'presets' && <PresetList onClose={closeDialog} />}</Later>
      <Later>{shown?.name === 'saved designs' && <SavedDesigns onClose={closeDialog} />}</Later>
      <Later>{shown?.name === 'help' && <Manual setting={shown.setting} onClose={closeDialog} />}</Later>
    </>
  );
}

export function App(): ReactNode {
  const analysis = useView((state) => state.analysis);
  const table = useTableToReview((state) => state.table);
  return (
    <div className="app">
      <TopBar />
      {analysis ? (
        <Later>
          <FileView analysis={analysis} />
        </Later>
      ) : (
        <>
          <SettingsPane />
          <PreviewPane />
        </>
      )}
      <Later>{table && <TableDialog key={table.id} file={table.file} />}</Later>
      <Dialogs />
      <DropZone />
      <Notices />
    </div>
  );
}

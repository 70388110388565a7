import './App.css';
import { lazy, type ReactNode, Suspense } from 'react';
import { DropZone } from './DropZone';
import { Notices } from './Notices';
import { PreviewPane } from './preview/PreviewPane';
import { SettingsPane } from './settings/SettingsPane';
import { useTableToReview } from './state/files';
import { useView } from './state/view';
import { TopBar } from './topbar/TopBar';

const FileView = lazy(() => import('./sequences/FileView'));
const TableDialog = lazy(() => import('./reading/TableDialog'));

export function App(): ReactNode {
  const analysis = useView((state) => state.analysis);
  const table = useTableToReview((state) => state.table);
  return (
    <div className="app">
      <TopBar />
      {analysis ? (
        <Suspense>
          <FileView analysis={analysis} />
        </Suspense>
      ) : (
        <>
          <SettingsPane />
          <PreviewPane />
        </>
      )}
      <Suspense>{table && <TableDialog key={table.id} file={table.file} />}</Suspense>
      <DropZone />
      <Notices />
    </div>
  );
}

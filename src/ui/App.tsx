import './App.css';
import { lazy, type ReactNode, Suspense } from 'react';
import { DropZone } from './DropZone';
import { Notices } from './Notices';
import { PreviewPane } from './preview/PreviewPane';
import { SettingsPane } from './settings/SettingsPane';
import { useAnalysis } from './state/analysis';
import { TopBar } from './topbar/TopBar';

const FileView = lazy(() => import('./sequences/FileView'));

export function App(): ReactNode {
  const analysis = useAnalysis((state) => state.analysis);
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
      <DropZone />
      <Notices />
    </div>
  );
}

import './App.css';
import type { ReactNode } from 'react';
import { Notices } from './Notices';
import { PreviewPane } from './preview/PreviewPane';
import { SettingsPane } from './settings/SettingsPane';
import { TopBar } from './topbar/TopBar';

export function App(): ReactNode {
  return (
    <div className="app">
      <TopBar />
      <SettingsPane />
      <PreviewPane />
      <Notices />
    </div>
  );
}

/** The page's entry point. It restores the draft, starts the preview and the listeners, and renders the app. */
import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/cards.css';
import './styles/samples.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { sweepExports } from '../worker/export-storage';
import { App } from './App';
import { workOffline } from './state/offline';
import { followDesign } from './state/preview';
import { keepDraft } from './state/saved-draft';
import { followLinks } from './state/sharing';
import { listenForShortcuts } from './state/shortcuts';

keepDraft();
followDesign();
followLinks();
listenForShortcuts();
workOffline();
void sweepExports();

const root = document.getElementById('root');
if (!root) throw new Error('The page has no #root element');
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);

import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './styles/theme.css';
import './styles/controls.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { sweepExports } from '../worker/export-storage';
import { App } from './App';
import { followDesign } from './state/preview';
import { keepDraft } from './state/saved-draft';

keepDraft();
followDesign();
void sweepExports();

const root = document.getElementById('root');
if (!root) throw new Error('The page has no #root element');
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);

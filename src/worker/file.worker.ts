/** The worker that reads the files that users bring, so that neither the page nor the previews wait for them. */
import { expose } from 'comlink';
import { analyze } from './analyze-files';
import { open } from './open-files';
import { acceptTable, reviewTable } from './review-table';

const api = { open, reviewTable, acceptTable, analyze };

export type FileApi = typeof api;

expose(api);

import { expose } from 'comlink';
import { analyze } from './analyze-files';
import { open } from './open-files';
import { acceptTable, reviewTable } from './review-table';

/** Reads the files that users bring, away from the page and from the previews. */
const api = { open, reviewTable, acceptTable, analyze };

export type FileApi = typeof api;

expose(api);

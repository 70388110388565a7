import { expose } from 'comlink';
import { analyze } from './analyze-files';
import { open } from './open-files';
import { openTable, reviewTable } from './review-table';

/** Reads the files that users bring, away from the page and from the previews. */
const api = { open, reviewTable, openTable, analyze };

export type FileApi = typeof api;

expose(api);

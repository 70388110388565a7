/** Where built files are. The build puts all of the command's modules in `dist/cli/`, and the page in `dist/page/`. */
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMAND_FOLDER = dirname(fileURLToPath(import.meta.url));

export const PAGE_FOLDER = join(COMMAND_FOLDER, '..', 'page');
export const LAUNCHER_FILE = join(COMMAND_FOLDER, 'tokenloom.js');

/** Names the zip that the page downloads. */
import type { Design } from '../../engine/design/design';
import { bundleName } from '../../engine/design/name';

/** A file system takes names of 255 bytes, and a character can have four. */
const MAX_TABLE_CHARACTERS = 32;
const EXTENSIONS = /(\.[a-z][a-z\d]{1,6})(\.gz)?$/i;

/** The bundle's usual name. While the facts are those of a table, the name of the table's file comes before it. */
export function zipName(design: Design, tableName = ''): string {
  const isOfTable = design.kind === 'facts' && Boolean(design.stored_graph?.labels);
  const table = [...tableName.replace(EXTENSIONS, '')].slice(0, MAX_TABLE_CHARACTERS).join('');
  return `${isOfTable && table ? `${table}_` : ''}${bundleName(design)}.zip`;
}

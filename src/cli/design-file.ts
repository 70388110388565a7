/** Reads the design file that is named on the command line. */
import type { OpenedDesign } from '../engine/design/design';
import { readSmallFile } from './files';

export async function readDesign(path: string): Promise<OpenedDesign> {
  const { checkDesignSize, openDesignFile } = await import('../engine/design/design-file');
  return openDesignFile(
    await readSmallFile(path, "Give a design file, such as a bundle's design.json.", checkDesignSize),
  );
}

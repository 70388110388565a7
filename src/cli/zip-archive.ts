/** Opens a zip on disk. It is a module of its own so that the zip library is loaded only when it is needed. */
import type { Folder } from '../engine/reading/archive';
import { zipArchive } from '../engine/reading/zip-archive';
import { sourceOf } from './files';

export async function withZipArchive<Result>(path: string, use: (archive: Folder) => Promise<Result>): Promise<Result> {
  return use(await zipArchive(sourceOf(path, path)));
}

/** Checks a bundle, and the edits that were added to it, against their manifests. */
import type { Design } from '../../design/design';
import { checkDesignSize, openDesignFile } from '../../design/design-file';
import { type Archive, readWhole } from '../../reading/archive';
import { messageOf } from '../../settings/message-text';
import { MANIFEST_PATH, type Manifest, type ManifestEntry } from '../manifest';
import type { Hasher } from '../writing/write';
import { sameGraph } from './edit-origin';
import { readManifest } from './verify-files';

/** An edit that was added to a bundle later. Its two paths end in a slash, or are empty. */
interface AddedEdit {
  readonly folder: string;
  /** The folder of its dataset: the top, or a variant of a sweep. */
  readonly root: string;
}

function addedEdits({ sizes }: Archive, { files }: Manifest): AddedEdit[] {
  const listed = new Set(files.map(({ path }) => path));
  return [...sizes.keys()].flatMap((path) => {
    const [, folder, root] = /^(((?:[^/]+\/)?)ft[^/]+\/)manifest\.json$/.exec(path) ?? [];
    return folder && (root === '' || listed.has(root + MANIFEST_PATH)) ? [{ folder, root }] : [];
  });
}

async function designIn(archive: Archive, folder: string): Promise<Design> {
  const path = `${folder}design.json`;
  checkDesignSize(archive.sizes.get(path) ?? 0);
  return openDesignFile(await readWhole(archive, path)).design;
}

async function misfitOf(archive: Archive, { folder, root }: AddedEdit, createHasher: () => Hasher): Promise<string[]> {
  try {
    if (await sameGraph(await designIn(archive, folder), await designIn(archive, root), createHasher)) return [];
    return [`${folder} is an edit of another graph. Remove it, and add it again with "tokenloom edit".`];
  } catch (error) {
    return [`${folder} cannot be compared with its dataset (${messageOf(error)}).`];
  }
}

export interface Verification {
  /** The manifest, with the files of added edits. It is absent if the bundle has no readable manifest. */
  readonly manifest?: Manifest;
  /** Files that are missing or changed. */
  readonly faults: readonly string[];
  /** Edits that do not belong to the graph beside them. */
  readonly misfits: readonly string[];
  /** Files that no manifest lists, such as a trainer's cache. They do not fail the check. */
  readonly unlisted: readonly string[];
}

/** Checks a bundle, and the edits that were added to it. */
export async function verifyBundle(
  archive: Archive,
  createHasher: () => Hasher,
  faultsIn: (entries: readonly ManifestEntry[]) => Promise<string[]>,
): Promise<Verification> {
  let manifest: Manifest;
  let edits: AddedEdit[];
  try {
    manifest = await readManifest(archive);
    edits = addedEdits(archive, manifest);
    for (const { folder } of edits) {
      const { files } = await readManifest(archive, folder + MANIFEST_PATH);
      manifest.files = manifest.files.concat(files.map((entry) => ({ ...entry, path: folder + entry.path })));
    }
  } catch (error) {
    return { faults: [messageOf(error)], misfits: [], unlisted: [] };
  }
  const manifests = [MANIFEST_PATH, ...edits.map(({ folder }) => folder + MANIFEST_PATH)];
  const listed = new Set([...manifests, ...manifest.files.map(({ path }) => path)]);
  const unlisted = [...archive.sizes.keys()].filter((path) => !listed.has(path));
  const faults = await faultsIn(manifest.files);
  const misfits: string[] = [];
  for (const edit of edits) misfits.push(...(await misfitOf(archive, edit, createHasher)));
  return { manifest, faults, misfits, unlisted };
}

import { type Archive, readWhole } from '../reading/archive';
import { formatCount } from '../settings/numbers';
import { messageOf } from '../settings/problem';
import { MANIFEST_PATH, MAX_MANIFEST_BYTES, type Manifest, type ManifestEntry, parseManifest } from './manifest';
import type { Hasher } from './write';

export interface Verdict {
  /** Absent if the bundle has no readable manifest. */
  readonly manifest?: Manifest;
  readonly faults: readonly string[];
  /** Files that the manifest does not list, such as a trainer's cache. They do not fail the check. */
  readonly unlisted: readonly string[];
}

/** Throws, with the reason, if the archive has no Tokenloom manifest. */
export async function readManifest(archive: Archive): Promise<Manifest> {
  const size = archive.sizes.get(MANIFEST_PATH);
  if (size === undefined) throw new Error(`${MANIFEST_PATH} is missing, so this is unfinished or not a bundle.`);
  try {
    if (size > MAX_MANIFEST_BYTES) throw new Error('it is too large');
    return parseManifest(new TextDecoder().decode(await readWhole(archive, MANIFEST_PATH)));
  } catch (error) {
    throw new Error(`${MANIFEST_PATH} is not a manifest that this Tokenloom reads (${messageOf(error)}).`);
  }
}

async function faultOf(archive: Archive, entry: ManifestEntry, hasher: Hasher): Promise<string | undefined> {
  const { path, bytes, sha256 } = entry;
  const size = archive.sizes.get(path);
  if (size === undefined) return `${path} is missing.`;
  if (size !== bytes) return `${path} has ${formatCount(size)} bytes instead of ${formatCount(bytes)}.`;
  try {
    await archive.read(path, (chunk) => hasher.update(chunk));
  } catch (error) {
    return `${path} cannot be read (${messageOf(error)}).`;
  }
  return hasher.hex() === sha256 ? undefined : `${path} has changed: its SHA-256 is not the manifest's.`;
}

export async function verifyBundle(archive: Archive, createHasher: () => Hasher): Promise<Verdict> {
  let manifest: Manifest;
  try {
    manifest = await readManifest(archive);
  } catch (error) {
    return { faults: [messageOf(error)], unlisted: [] };
  }
  const faults: string[] = [];
  for (const entry of manifest.files) {
    const fault = await faultOf(archive, entry, createHasher());
    if (fault) faults.push(fault);
  }
  const listed = new Set([MANIFEST_PATH, ...manifest.files.map(({ path }) => path)]);
  return { manifest, faults, unlisted: [...archive.sizes.keys()].filter((path) => !listed.has(path)) };
}

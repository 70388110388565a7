/** Reads a manifest, and compares the size and hash of each file that it lists. */
import { type Archive, readWhole } from '../../reading/archive';
import { messageOf } from '../../settings/message-text';
import { formatCount } from '../../settings/numbers';
import { MANIFEST_PATH, MAX_MANIFEST_BYTES, type Manifest, type ManifestEntry, parseManifest } from '../manifest';
import type { Hasher } from '../writing/write';

/** Throws, with the reason, if the archive has no Tokenloom manifest. */
export async function readManifest(archive: Archive, path = MANIFEST_PATH): Promise<Manifest> {
  const size = archive.sizes.get(path);
  if (size === undefined) throw new Error(`${path} is missing, so this is unfinished or not a bundle.`);
  try {
    if (size > MAX_MANIFEST_BYTES) throw new Error('it is too large');
    return parseManifest(new TextDecoder().decode(await readWhole(archive, path)));
  } catch (error) {
    throw new Error(`${path} is not a manifest that this Tokenloom reads (${messageOf(error)}).`);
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

export async function faultsOf(
  archive: Archive,
  entries: readonly ManifestEntry[],
  createHasher: () => Hasher,
): Promise<string[]> {
  const faults: string[] = [];
  for (const entry of entries) {
    const fault = await faultOf(archive, entry, createHasher());
    if (fault) faults.push(fault);
  }
  return faults;
}

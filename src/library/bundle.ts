/** Gives a bundle's files as streams that a program reads when it likes: in any order, side by side, or not at all. */
import {
  innerManifestOf,
  MANIFEST_PATH,
  type Manifest,
  manifestBytes,
  manifestOf,
  type WrittenFile,
} from '../engine/bundle/manifest';
import type { PlannedFile, Tally } from '../engine/bundle/plans/plan';
import { planBundle } from '../engine/bundle/plans/plan-bundle';
import type { DesignContents } from './loaded-design';
import { newHasher } from './platform';
import type { BundleFile } from './types';

/** A file that is hashed as it is read. */
class HashedFile {
  private hashed: WrittenFile | undefined;

  constructor(readonly file: PlannedFile) {}

  async *read(): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    const hasher = await newHasher();
    const tally: Tally = {};
    let bytes = 0;
    for await (const chunk of this.file.chunks(tally)) {
      hasher.update(chunk);
      bytes += chunk.length;
      // The engine overwrites a chunk with the next, so the program gets a copy.
      if (chunk.length > 0) yield new Uint8Array(chunk);
    }
    this.hashed = { entry: { path: this.file.path, bytes, sha256: hasher.hex() }, tally };
  }

  /** Its entry for a manifest. If the program has not read the file to its end, it is generated now. */
  async written(): Promise<WrittenFile> {
    if (!this.hashed) for await (const _ of this.read());
    return this.hashed as WrittenFile;
  }
}

function manifestFile(path: string, listed: HashedFile[], make: (written: WrittenFile[]) => Manifest): HashedFile {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const written: WrittenFile[] = [];
    for (const file of listed) written.push(await file.written());
    yield manifestBytes(make(written));
  }
  return new HashedFile({ path, chunks });
}

export function bundleFilesOf({ design, runCode }: DesignContents): BundleFile[] {
  const plan = planBundle(design, runCode);
  // The files of one plan share their buffers, so each file that is being read needs a plan to itself.
  const idlePlans = [plan];
  const planned = plan.files.map(({ path }, place) => {
    async function* chunks(tally: Tally): AsyncGenerator<Uint8Array> {
      const own = idlePlans.pop() ?? planBundle(design, runCode);
      yield* own.files[place].chunks(tally);
      // A file that is left half read may leave bytes in those buffers, so its plan is never used again.
      idlePlans.push(own);
    }
    return new HashedFile({ path, chunks });
  });

  const innerManifests = (plan.innerBundles ?? []).map((inner) => {
    const own = planned.filter(({ file }) => file.path.startsWith(`${inner.folder}/`));
    return manifestFile(`${inner.folder}/${MANIFEST_PATH}`, own, (written) => innerManifestOf(inner, written));
  });
  const listed = [...planned, ...innerManifests];
  const manifest = manifestFile(MANIFEST_PATH, listed, (written) => manifestOf(plan, written));
  return [...listed, manifest].map((one) => ({
    path: one.file.path,
    chunks: { [Symbol.asyncIterator]: () => one.read() },
  }));
}

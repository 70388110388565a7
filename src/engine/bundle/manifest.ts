/** A bundle's `manifest.json`: what it lists, and how it is written and read. */
import * as z from 'zod/mini';
import { sumOf } from '../arithmetic/sum';
import { addTally, type BundlePlan, type InnerBundle, type Tally } from './plans/plan';

export const MANIFEST_PATH = 'manifest.json';
/** This limit leaves room for the largest number of shards in every format. */
export const MAX_MANIFEST_BYTES = 150_000_000;
const FORMAT_VERSION = 1;

/** A path that stays inside the bundle. Manifests decide what is read and replaced, so no other is trusted. */
export function isBundlePath(path: string): boolean {
  return !/[\\:\0]/.test(path) && path.split('/').every((part) => !['', '.', '..'].includes(part));
}

export const entrySchema = z.object({
  path: z.string().check(z.refine(isBundlePath, 'leaves the bundle')),
  bytes: z.int().check(z.gte(0)),
  sha256: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
});

const manifestSchema = z.object({
  format: z.literal('tokenloom'),
  version: z.literal(FORMAT_VERSION),
  kind: z.string(),
  counts: z.record(z.string(), z.number()),
  files: z.array(entrySchema).check(z.minLength(1)),
});

export type ManifestEntry = z.output<typeof entrySchema>;
export type Manifest = z.output<typeof manifestSchema>;

export interface WrittenFile {
  readonly entry: ManifestEntry;
  readonly tally: Tally;
}

export function manifestOf(plan: Pick<BundlePlan, 'kind' | 'counts'>, written: readonly WrittenFile[]): Manifest {
  const counts = { ...plan.counts };
  for (const { tally } of written) addTally(counts, tally);
  return {
    format: 'tokenloom',
    version: FORMAT_VERSION,
    kind: plan.kind,
    counts,
    files: written.map(({ entry }) => entry),
  };
}

/** The manifest of a folder that is a bundle itself, from the written files of the whole. */
export function innerManifestOf(inner: InnerBundle, written: readonly WrittenFile[]): Manifest {
  const prefix = `${inner.folder}/`;
  const own = written
    .filter(({ entry }) => entry.path.startsWith(prefix))
    .map(({ entry, tally }) => ({ tally, entry: { ...entry, path: entry.path.slice(prefix.length) } }));
  return manifestOf(inner, own);
}

export function manifestBytes(manifest: Manifest): Uint8Array {
  return new TextEncoder().encode(`${JSON.stringify(manifest, null, 2)}\n`);
}

/** Throws, with the reason, unless the text is a Tokenloom manifest. */
export function parseManifest(text: string): Manifest {
  const result = manifestSchema.safeParse(JSON.parse(text));
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new Error(`${path.join('.')}: ${message}`);
}

export function totalBytes({ files }: Manifest): number {
  return sumOf(files, ({ bytes }) => bytes);
}

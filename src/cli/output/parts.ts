/**
 * A bundle written in parts, with no coordination between them. Part I of N takes every N-th file of the plan. Its
 * receipt first claims those paths, so that a later run may replace them, and gets their hashes once they are in place.
 */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { version } from '../../../package.json';
import { entrySchema, isBundlePath, MANIFEST_PATH } from '../../engine/bundle/manifest';
import { designToJson } from '../../engine/design/design';
import { messageOf } from '../../engine/settings/message-text';
import { InputError } from '../../engine/settings/problem';
import { createHasher } from '../hasher';
import { checkRoom, notOurs } from './disk';
import type { Job } from './job';
import { refuseStale } from './stale';
import { writeFilesInParallel } from './write-in-parallel';

export const PARTS_FOLDER = '.tokenloom-parts';

export interface BundlePart {
  readonly index: number;
  readonly count: number;
}

const countsSchema = z.record(z.string(), z.number());
const receiptSchema = z.object({
  part: z.object({ index: z.int(), count: z.int() }),
  /** A hash of the design and of the release that wrote it. */
  source: z.string(),
  /** That release's version. The two releases that were numbered 0.1.0 left it out. */
  release: z._default(z.string(), '0.1.0'),
  kind: z.string(),
  counts: countsSchema,
  paths: z.array(z.string().check(z.refine(isBundlePath))),
  written: z.optional(z.array(z.object({ entry: entrySchema, tally: countsSchema }))),
});

export type Receipt = z.output<typeof receiptSchema>;

const nameOf = ({ index, count }: BundlePart): string => `${index}-of-${count}`;

export function receiptsIn(folder: string): Receipt[] {
  const parts = join(folder, PARTS_FOLDER);
  const names = existsSync(parts) ? readdirSync(parts).filter((name) => /^\d+-of-\d+\.json$/.test(name)) : [];
  return names.map((name) => {
    try {
      return receiptSchema.parse(JSON.parse(readFileSync(join(parts, name), 'utf8')));
    } catch (error) {
      throw new Error(
        `${join(parts, name)} is damaged (${messageOf(error).slice(0, 80)}). Delete it and run that part again.`,
      );
    }
  });
}

/** Whether the folder is already the finished bundle of this design. A late second run of a part then has nothing to do. */
function isMerged(folder: string, designText: string): boolean {
  if (!existsSync(join(folder, MANIFEST_PATH))) return false;
  const path = join(folder, 'design.json');
  if (existsSync(path) && readFileSync(path, 'utf8') === designText) return true;
  throw new InputError({
    cause: `${folder} holds another bundle, which parts cannot replace without coordination.`,
    fix: 'Write to a new folder.',
  });
}

/** Writes one part of a bundle, and returns the number of files that it wrote. */
export async function writePart(job: Job, folder: string, part: BundlePart): Promise<number> {
  const designText = designToJson(job.design);
  if (isMerged(folder, designText)) return 0;
  const indexes = [...job.plan.files.keys()].filter((index) => index % part.count === part.index);
  const paths = indexes.map((index) => job.plan.files[index].path);
  const receipts = receiptsIn(folder);
  const claimed = new Set(receipts.flatMap((receipt) => receipt.paths));
  const foreign = paths.find((path) => !claimed.has(path) && existsSync(join(folder, path)));
  if (foreign) throw notOurs(join(folder, foreign));
  checkRoom(folder, job.bytes / part.count);
  await refuseStale(job, folder, new Map(Array.from(claimed, (path) => [path, undefined])));

  const parts = join(folder, PARTS_FOLDER);
  const staging = join(parts, `${nameOf(part)}.partial-${randomUUID()}`);
  mkdirSync(parts, { recursive: true });
  for (const name of readdirSync(parts))
    if (name.startsWith(`${nameOf(part)}.partial-`)) rmSync(join(parts, name), { recursive: true, force: true });
  mkdirSync(staging);
  const hasher = createHasher();
  hasher.update(Buffer.from(`${version} ${job.extent} ${designText}`));
  const { kind, counts } = job.plan;
  const claim: Receipt = { part, source: hasher.hex(), release: version, kind, counts, paths };
  const save = (receipt: Receipt): void => {
    writeFileSync(join(staging, '.receipt'), JSON.stringify(receipt));
    renameSync(join(staging, '.receipt'), join(parts, `${nameOf(part)}.json`));
  };
  try {
    const written = await writeFilesInParallel(job, staging, indexes);
    // An earlier run of this part may have been of another design, with other files.
    const [own, others] = [true, false].map((isOwn) =>
      receiptsIn(folder).filter((receipt) => (nameOf(receipt.part) === nameOf(part)) === isOwn),
    );
    const kept = new Set([...paths, ...others.flatMap((receipt) => receipt.paths)]);
    for (const path of own[0]?.paths ?? []) if (!kept.has(path)) rmSync(join(folder, path), { force: true });
    save(claim);
    for (const path of paths) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      renameSync(join(staging, path), join(folder, path));
    }
    save({ ...claim, written });
    return paths.length;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

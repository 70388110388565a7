/** The worker that writes a bundle as a zip. One instance leads an export, and others help it to build the files. */
import { expose, proxy, transfer, wrap } from 'comlink';
import { type TopLevelEntry, topLevelEntriesOf } from '../engine/bundle/contents';
import type { BundlePlan } from '../engine/bundle/plans/plan';
import { planBundle } from '../engine/bundle/plans/plan-bundle';
import { type BuildTask, type BuiltFile, type FileBuilder, fileBuilderOf } from '../engine/bundle/writing/file-builder';
import { writeZip } from '../engine/bundle/writing/zip';
import { sizeIfTooLarge, type ZipRoom } from '../engine/bundle/writing/zip-room';
import { checkedDesign } from '../engine/design/checked-code';
import type { Design } from '../engine/design/design';
import type { CodeRunner } from '../engine/sequences/custom-code';
import { formatBytes } from '../engine/settings/numbers';
import { openDestination, type Target } from './destination';
import { hasherFactory } from './hasher';
import { nextTask } from './next-task';

const REPORT_MILLISECONDS = 100;

const cancellation = new AbortController();

export interface ExportTask extends ZipRoom {
  readonly design: Design;
}

export interface Exported {
  readonly contents: readonly TopLevelEntry[];
  /** How to train on the bundle, in Markdown. It is empty if the card does not say. */
  readonly training: string;
}

/** The worker at the other end of a port, once it has planned the bundle too. */
async function helperAt(port: MessagePort, design: Design, runCode: CodeRunner): Promise<FileBuilder> {
  const helper = wrap<ExportApi>(port);
  const relay: CodeRunner = (script, request) => runCode(script, request);
  await helper.load(design, proxy(relay));
  return (buildTask, spare) => helper.make(buildTask, spare && transfer(spare, [spare]));
}

async function checkRoom(plan: BundlePlan, task: ExportTask): Promise<void> {
  const needed = await sizeIfTooLarge(plan, task);
  if (!needed) return;
  const room = `this browser has room for ${formatBytes(task.room)}`;
  throw new Error(
    task.compress
      ? `It needs about ${formatBytes(needed)} even when compressed, and ${room}. Make the design smaller.`
      : `It needs ${formatBytes(needed)}, and ${room}. Try a compressed zip.`,
  );
}

let builder: FileBuilder;

/** Each export gets a worker of its own, which is asked to `run`. Its helpers are asked to `load` and `make`. */
const api = {
  /** Answers the leader's calls, and never returns. */
  serve: (port: MessagePort): Promise<never> => new Promise(() => expose(api, port)),
  load(design: Design, runCode: CodeRunner): void {
    builder = fileBuilderOf(planBundle(design, runCode));
  },
  async make(buildTask: BuildTask, spare?: ArrayBuffer): Promise<BuiltFile> {
    const made = await builder(buildTask, spare);
    return transfer(made, [made.data.buffer]);
  },
  async run(
    task: ExportTask,
    target: Target,
    ports: readonly MessagePort[],
    report: (bytes: number) => void,
    runCode: CodeRunner,
  ): Promise<Exported> {
    const design = await checkedDesign(task.design, runCode);
    const helpers = ports.map((port) => helperAt(port, design, runCode));
    const plan = planBundle(design, runCode);
    await checkRoom(plan, task);
    const createHasher = await hasherFactory();
    const destination = await openDestination(target);
    let bytes = 0;
    let reported = performance.now();
    async function append(chunk: Uint8Array): Promise<void> {
      await destination.append(chunk);
      if (performance.now() - reported < REPORT_MILLISECONDS) return;
      // Waiting for the page's reply also lets a call of `cancel` in.
      await report(bytes);
      reported = performance.now();
      cancellation.signal.throwIfAborted();
    }
    try {
      const manifest = await writeZip(plan, {
        compress: task.compress,
        pool: { own: fileBuilderOf(plan), helpers, pause: nextTask },
        createHasher,
        onBytes(more) {
          bytes += more;
        },
        output: { append, overwrite: destination.overwrite },
      });
      cancellation.signal.throwIfAborted();
      await destination.finish();
      return { contents: topLevelEntriesOf(manifest), training: plan.training?.().join('\n\n') ?? '' };
    } catch (error) {
      // The first error is the one to report, even if giving up fails too.
      await destination.abandon().catch(() => undefined);
      throw error;
    }
  },
  cancel: (): void => cancellation.abort(),
};

export type ExportApi = typeof api;

expose(api);

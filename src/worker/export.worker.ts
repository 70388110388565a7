import { expose, proxy, transfer } from 'comlink';
import { type PackedFile, type Packer, packerOf } from '../engine/bundle/pack';
import type { BundlePlan } from '../engine/bundle/plan';
import { planBundle } from '../engine/bundle/plan-bundle';
import { writeZip } from '../engine/bundle/zip';
import { sizeIfTooLarge, type ZipRoom } from '../engine/bundle/zip-room';
import { checkedDesign } from '../engine/design/checked-code';
import type { Design } from '../engine/design/design';
import type { CodeRunner } from '../engine/sequences/custom-code';
import { formatBytes } from '../engine/settings/numbers';
import { Bridge } from './bridge';
import { openDestination, type Target } from './destination';
import { hasherFactory } from './hasher';

const REPORT_MILLISECONDS = 100;

const cancellation = new AbortController();

export interface ExportTask extends ZipRoom {
  readonly design: Design;
  readonly workers: number;
}

/** Another worker from this script. It ends when this one does. */
function startPacker(task: ExportTask, runCode: CodeRunner): Packer {
  const bridge = new Bridge<ExportApi>(() => new Worker(self.location.href, { type: 'module' }));
  const relay: CodeRunner = (script, request) => runCode(script, request);
  let loaded: Promise<void> | undefined;
  return async (index) => {
    loaded ??= bridge.call((packer) => packer.load(task, proxy(relay)));
    await loaded;
    return bridge.call((packer) => packer.pack(index));
  };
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

let pack: Packer | undefined;

/** Each export gets a worker of its own, which is asked to `run`. Its packers are asked to `load` and `pack`. */
const api = {
  load({ design, compress }: ExportTask, runCode: CodeRunner): void {
    pack = packerOf(planBundle(design, runCode), compress);
  },
  async pack(index: number): Promise<PackedFile> {
    if (!pack) throw new Error('A background worker stopped.');
    const packed = await pack(index);
    return transfer(packed, [packed.data.buffer]);
  },
  async run(asked: ExportTask, target: Target, report: (bytes: number) => void, runCode: CodeRunner): Promise<void> {
    const task = { ...asked, design: await checkedDesign(asked.design, runCode) };
    const { design, compress, workers } = task;
    const plan = planBundle(design, runCode);
    await checkRoom(plan, task);
    const createHasher = await hasherFactory();
    const destination = await openDestination(target);
    let bytes = 0;
    let reported = performance.now();
    try {
      await writeZip(plan, {
        compress,
        packers: Array.from({ length: workers > 1 ? workers : 0 }, () => startPacker(task, runCode)),
        createHasher,
        onBytes(more) {
          bytes += more;
        },
        async append(chunk) {
          await destination.append(chunk);
          if (performance.now() - reported < REPORT_MILLISECONDS) return;
          // Waiting for the page's reply also lets a call of `cancel` in.
          await report(bytes);
          reported = performance.now();
          cancellation.signal.throwIfAborted();
        },
      });
      cancellation.signal.throwIfAborted();
      await destination.finish();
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

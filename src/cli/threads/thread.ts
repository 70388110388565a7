/** The script that every thread but the main one runs. It offers services, each of which loads only what it needs. */
import { setImmediate } from 'node:timers/promises';
import { type MessagePort, parentPort } from 'node:worker_threads';
import type { TopPatterns } from '../../engine/analysis/measures/top-patterns';
import type { WrittenFile } from '../../engine/bundle/manifest';
import type { BundlePlan } from '../../engine/bundle/plans/plan';
import type { Extent } from '../../engine/bundle/plans/plan-bundle';
import type { BuildTask, BuiltFile, FileBuilder } from '../../engine/bundle/writing/file-builder';
import type { Design } from '../../engine/design/design';
import type { Runner, RunTask, RunUpdate } from '../../trial/experiment/runner';
import type { WritingTask } from '../output/taken-files';
import type { SplitFlags } from '../sequence-splits';
import type { CheckingTask } from '../taken-checks';
import { type Call, Caller, type Reply } from './caller';

/** The progress line needs no finer steps than this, and each message wakes the main thread. */
const REPORTED_BYTES = 4_000_000;
let unreportedBytes = 0;

function reportBytes(bytes: number): void {
  unreportedBytes += bytes;
  if (unreportedBytes < REPORTED_BYTES) return;
  parentPort?.postMessage({ bytes: unreportedBytes } satisfies Reply);
  unreportedBytes = 0;
}

let plan: BundlePlan;
let builder: FileBuilder;
let runner: Runner;

/** The services that the leader of a team uses. */
type Member = { answer(): Promise<void>; make: FileBuilder };

const services = {
  /** Plans the bundle in this thread. The main thread has already refused code that the user did not allow. */
  async load({ design, extent }: { design: Design; extent: Extent }): Promise<void> {
    const [{ planBundle }, { fileBuilderOf }, { vmRunner }] = await Promise.all([
      import('../../engine/bundle/plans/plan-bundle'),
      import('../../engine/bundle/writing/file-builder'),
      import('../code-runner'),
    ]);
    plan = planBundle(design, vmRunner(), extent);
    builder = fileBuilderOf(plan);
  },
  make: (task: BuildTask, spare?: ArrayBuffer): Promise<BuiltFile> => builder(task, spare),
  write: async (task: WritingTask) => (await import('../output/taken-files')).writeTakenFiles(plan, task, reportBytes),
  /** Makes pieces for the thread at the other end of a port. */
  async join(leader: MessagePort): Promise<void> {
    serve(leader);
  },
  /** Writes one file, with pieces from the threads that have joined through the ports. */
  async lead(folder: string, file: number, ...members: MessagePort[]): Promise<WrittenFile> {
    const { writeInPieces } = await import('../output/large-files');
    // If a member fails, the main thread stops all threads.
    const callers = members.map((port) => new Caller<Member>(port, new AbortController().signal));
    const helpers = callers.map(async (caller): Promise<FileBuilder> => {
      await caller.call('answer');
      return (task, spare) => caller.call('make', task, spare);
    });
    return writeInPieces(plan, file, folder, { own: builder, helpers, pause: setImmediate }, reportBytes);
  },
  /** Does nothing, and so shows that the thread is listening. */
  answer: async (): Promise<void> => undefined,
  check: async (task: CheckingTask) => (await import('../taken-checks')).checkTakenFiles(task),
  async startRun(task: RunTask, allowCode: boolean): Promise<RunUpdate> {
    const [{ localRunner }, { vmRunner }] = await Promise.all([
      import('../../trial/experiment/runner'),
      import('../code-runner'),
    ]);
    runner ??= localRunner(allowCode ? vmRunner : undefined);
    return runner.start(task);
  },
  advanceRun: (): Promise<RunUpdate> => runner.advance(),
  stopRun: (): Promise<RunUpdate> => runner.stop(),
  async topPatterns(path: string, flags: SplitFlags): Promise<TopPatterns> {
    const { train } = await (await import('../sequence-splits')).openSplits(path, flags);
    return (await import('../../engine/sequence-files/survey-files')).topPatternsIn(train, flags);
  },
};

export type Services = typeof services;

/** A failure ends the thread, and reaches the main one as its error. */
function serve(port: MessagePort): void {
  port.on('message', async ({ id, service, values }: Call<Services>) => {
    const result: unknown = await Reflect.apply(services[service], undefined, values);
    port.postMessage({ id, result } satisfies Reply, service === 'make' ? [(result as BuiltFile).data.buffer] : []);
  });
}

if (parentPort) serve(parentPort);

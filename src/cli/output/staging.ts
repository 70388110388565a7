/**
 * Keeps unfinished output in a hidden folder with a unique name, which also locks out other runs. A process ID means
 * nothing on another host or in another container, so a run also keeps rewriting a file there as a heartbeat.
 */
import { createHash, randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../failure';
import { printProblem } from '../terminal';
import { pathsUpFrom, removeIfEmpty } from './disk';

const HEARTBEAT_FILE = 'pulse';
const HEARTBEAT_MILLISECONDS = 1000;
/** A run on another machine that has had no heartbeat for this long is judged dead. */
const SILENCE_MILLISECONDS = 60_000;
/**
 * What follows the prefix in a staging folder's name: the process ID, its machine and a random part. The first release
 * wrote only the process ID.
 */
const OWNER = /^(\d+)(?:-([0-9a-f]{8})-[0-9a-f]{8})?$/;

export interface Staging {
  readonly path: string;
  /** Throws if another run has judged this one dead and removed its files. Otherwise none will do so for a while. */
  confirm(): void;
}

/** Ctrl-C and `kill` end a run as a failure does, so that its partial files are removed. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(name, () => controller.abort(new Error('Interrupted. The unfinished files were removed.')));
  }
  return controller.signal;
}

function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A tag that is the same for all processes that can see each other's IDs. */
function machineTag(): string {
  const boot = orNothing(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const container = orNothing(() => readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256').update([hostname(), boot, container].join()).digest('hex').slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/**
 * The time of a run's last heartbeat, by the disk's clock, which all hosts share. Opening the file makes NFS ask its
 * server.
 */
function lastHeartbeat(staging: string): number | undefined {
  const descriptor = orNothing(() => openSync(join(staging, HEARTBEAT_FILE), 'r'));
  if (descriptor === undefined) return statSync(staging, { throwIfNoEntry: false })?.mtimeMs;
  try {
    return fstatSync(descriptor).mtimeMs;
  } finally {
    closeSync(descriptor);
  }
}

/** Watches a run on another machine until it shows a heartbeat, ends, or has been silent for too long. */
async function hasHeartbeat(other: string, own: string, signal: AbortSignal): Promise<boolean> {
  const first = lastHeartbeat(other);
  if (first === undefined) return false;
  const longestWait = Math.min(SILENCE_MILLISECONDS, first + SILENCE_MILLISECONDS - (lastHeartbeat(own) ?? first));
  if (longestWait <= 0) return false;
  printProblem(
    'warning',
    `${other} is from another host or container. Waiting up to ${Math.ceil(longestWait / 1000)} s to see if that run is alive.`,
  );
  for (const end = performance.now() + longestWait; performance.now() < end; ) {
    await setTimeout(HEARTBEAT_MILLISECONDS / 4);
    signal.throwIfAborted();
    const latest = lastHeartbeat(other);
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

/** Removes what dead runs left beside `own`, and throws if one is still at work. */
async function clearOthers(own: string, prefix: string, signal: AbortSignal): Promise<void> {
  const here = machineTag();
  for (const name of readdirSync(dirname(own))) {
    const [, pid, machine] = (name.startsWith(prefix) && OWNER.exec(name.slice(prefix.length))) || [];
    if (!pid || name === basename(own)) continue;
    const other = join(dirname(own), name);
    const fix = 'Wait for it, or write somewhere else.';
    if ((machine ?? here) === here && isRunning(Number(pid)))
      throw new Error(`Process ${pid} is writing ${other}. ${fix}`);
    if (machine !== here && (await hasHeartbeat(other, own, signal)))
      throw new Error(`A run on another host or in another container is writing ${other}. ${fix}`);
    // The folder is moved in one step, so that a run that was only paused finds all of its files or none.
    const taken = join(own, 'abandoned');
    try {
      renameSync(other, taken);
    } catch (error) {
      if (existsSync(other)) throw error;
    }
    rmSync(taken, { recursive: true, force: true });
  }
}

/**
 * Gives `write` an empty folder in `parent`, and removes it afterwards, with any parent that was made for it and is
 * empty. Runs with one `prefix` exclude each other: each makes its folder before it looks for those of others.
 */
export async function withStaging<Result>(
  parent: string,
  prefix: string,
  signal: AbortSignal,
  write: (staging: Staging) => Promise<Result>,
): Promise<Result> {
  const path = resolve(parent, `${prefix}${process.pid}-${machineTag()}-${randomBytes(4).toString('hex')}`);
  const newParents = pathsUpFrom(dirname(path)).filter((folder) => !existsSync(folder));
  mkdirSync(path, { recursive: true });
  // `r+` creates nothing, so a heartbeat file that another run removed does not come back.
  const beat = (flag = 'r+'): void => writeFileSync(join(path, HEARTBEAT_FILE), '.', { flag });
  const timer = setInterval(() => orNothing(beat), HEARTBEAT_MILLISECONDS).unref();
  const confirm = (): void => {
    try {
      beat();
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      throw new Error(
        `The unfinished files in ${parent} were removed, perhaps by a run that took this one for dead. Nothing was replaced. Run it again.`,
      );
    }
  };
  try {
    beat('w');
    await clearOthers(path, prefix, signal);
    return await write({ path, confirm });
  } finally {
    clearInterval(timer);
    rmSync(path, { recursive: true, force: true });
    for (const folder of newParents) removeIfEmpty(folder);
  }
}

/** Timing whole processes, side by side. */
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, scratchFolder } from '../../src/cli/testing/command';

const RUNS = 5;
const LEAST_RUNS = 3;
/** Past the least runs, a contender gets no more once it has had this long. */
const SECONDS_EACH = Number(process.env.BENCH_SECONDS ?? 45);
const REPORT_PEAK = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`.replace('\n', '');

export const scratch = scratchFolder();
export const OUTPUT = scratch.path('output');
export const PYTHON = process.env.BENCH_PYTHON ?? 'python3';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const here = (name) => join(import.meta.dirname, name);

export function timed(program, args, cwd = scratch.folder) {
  rmSync(OUTPUT, { recursive: true, force: true });
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed: ${error ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, mebibytes: Number(/^peak (\d+)/m.exec(stderr)?.[1]) / 1024 };
}

export const tokenloom = (line, ...more) =>
  timed(process.execPath, ['--import', REPORT_PEAK, COMMAND, ...line.split(' '), ...more]);
export const toFolder = (line) => () => tokenloom(line, '--output-dir', OUTPUT);
export const python =
  (...args) =>
  () =>
    timed(PYTHON, [here('baselines.py'), ...args]);
export const hasNumpy = spawnSync(PYTHON, ['-c', 'import numpy']).status === 0;

export function behemoth(flags) {
  const folder = process.env.BEHEMOTH_DIR;
  return folder && (() => timed(PYTHON, ['create_data.py', ...flags.split(' '), '--output-dir', OUTPUT], folder));
}

/** The contenders take turns, so that a slow spell of the machine falls on all. A missing one gives undefined. */
export async function race(contenders) {
  const results = contenders.map(() => []);
  for (let run = 0; run < RUNS; run++) {
    for (const [place, contender] of contenders.entries()) {
      const spent = results[place].reduce((sum, { seconds }) => sum + seconds, 0);
      if (contender && (run < LEAST_RUNS || spent < SECONDS_EACH)) results[place].push(await contender());
    }
  }
  return results.map((runs) =>
    runs.length === 0
      ? undefined
      : {
          runs: runs.length,
          seconds: median(runs.map(({ seconds }) => seconds)),
          mebibytes: median(runs.map(({ mebibytes }) => mebibytes)),
        },
  );
}

export const figure = (value) => Number(value.toPrecision(3));
export const timeOf = ({ seconds, runs }) =>
  `${figure(seconds)} s${runs < RUNS ? ` (${runs} run${runs > 1 ? 's' : ''})` : ''}`;

export function printRow(work, result, target, isMet) {
  console.log(`| ${work} | ${result} | ${target} | ${isMet === undefined ? '' : isMet ? 'Met' : 'Missed'} |`);
}

export function printSpeedUp(work, ours, name, theirs, least) {
  const ratio = theirs && theirs.seconds / ours.seconds;
  const against = theirs ? `${name} ${timeOf(theirs)}: ${figure(ratio)}×` : `${name} is not set up`;
  printRow(work, `${timeOf(ours)}; ${against}`, `At least ${least}×`, theirs && ratio >= least);
}

/** Measures the figures of docs/performance.md. Arguments pick some of the parts below. */
import { cpus, totalmem } from 'node:os';
import {
  analyze,
  english,
  generators,
  grammars,
  largeFile,
  longTail,
  reference,
  sequences,
  twoWorkers,
  variants,
} from './command';
import { scratch } from './measure';
import { mixers, model } from './model';
import { blocking, englishLatency, latency, load } from './page';
import { runs } from './runs';
import { largeDownload, largeFolder, largeZip } from './scale';
import { trial, trialMemory, trialTasks } from './trial';
import { estimates, release } from './trial-time';

const TARGETS = {
  reference,
  english,
  grammars,
  variants,
  largeFile,
  twoWorkers,
  longTail,
  sequences,
  generators,
  analyze,
  latency,
  englishLatency,
  blocking,
  load,
  model,
  mixers,
  trial,
  trialTasks,
  trialMemory,
  release,
  estimates,
  runs,
};
const PARTS = { ...TARGETS, largeFolder, largeDownload, largeZip };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS);

try {
  if (!chosen.every((name) => name in PARTS)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
  );
  console.log('| Work | Result | Target | |\n| --- | --- | --- | --- |');
  for (const name of chosen) await PARTS[name]();
} finally {
  scratch.remove();
}

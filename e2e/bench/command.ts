import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../src/cli/testing/command';
import { GENERATORS } from '../../src/engine/sequences/registry';
import {
  behemoth,
  figure,
  hasNumpy,
  here,
  OUTPUT,
  printRow,
  printSpeedUp,
  python,
  race,
  scratch,
  timed,
  timeOf,
  toFolder,
  tokenloom,
} from './measure';
import { REFERENCE_JOB, withPage } from './page';

const SIZES = '-s 10000 -r 6 -o 400';
const REFERENCE = `${SIZES} -n 100 --shuffle`;
const VARIANTS = {
  Biographies: `${SIZES} -n 100`,
  '`-i 0.5`': `${REFERENCE} -i 0.5`,
  '`--num-nested-objects 20`': `${REFERENCE} --num-nested-objects 20`,
  '`-m 0.2 -p 0.3`': `${REFERENCE} -m 0.2 -p 0.3`,
  '`-q 0.2 -e 0.5`': `${REFERENCE} -q 0.2 -e 0.5`,
};

const LARGE_ROWS = 800_000;

const manifest = () => JSON.parse(readFileSync(join(OUTPUT, 'manifest.json'), 'utf8'));
const bytesOf = (files) => files.reduce((sum, file) => sum + file.bytes, 0);

export async function reference() {
  toFolder(`facts ${REFERENCE}`)();
  const { files } = manifest();
  const bytes = bytesOf(files);
  const [ours, bare, limit, theirs, inPage, larger] = await race([
    toFolder(`facts ${REFERENCE}`),
    // The limit runs without the module that reports peak memory, which every thread would load.
    () => timed(process.execPath, [COMMAND, 'facts', ...REFERENCE.split(' '), '--output-dir', OUTPUT]),
    () => timed(process.execPath, [here('limit.js'), OUTPUT, String(bytes), String(files.length)]),
    behemoth(REFERENCE),
    () => withPage((page) => page.download(REFERENCE_JOB)),
    toFolder(`facts ${SIZES} -n 1000 --shuffle`),
  ]);
  printSpeedUp('Reference job, command to a folder', ours, 'Behemoth', theirs, 60);
  const toLimit = bare.seconds / limit.seconds;
  printRow(
    'The same against only hashing and writing',
    `${timeOf(bare)}: ${figure(toLimit)}× its ${timeOf(limit)}`,
    'At most 2×',
    toLimit <= 2,
  );
  printSpeedUp('Reference job in Chromium, click to stored zip', inPage, 'Behemoth', theirs, 20);
  printGrowth(ours, larger);
}

/** `larger` is the same job with ten times the repeats. */
function printGrowth(ours, larger) {
  const [memory, time] = [larger.mebibytes / ours.mebibytes, larger.seconds / ours.seconds];
  printRow(
    'Peak memory, and ten times the repeats',
    `${figure(ours.mebibytes)} MiB; then ${figure(larger.mebibytes)} MiB and ${figure(time)}× the time`,
    'Under 300 MiB; within 25%, at most 11×',
    larger.mebibytes < 300 && memory <= 1.25 && time <= 11,
  );
}

export async function english() {
  const lines = [REFERENCE, `${REFERENCE} --language english`].map((flags) => `facts ${flags}`);
  const [numberedBytes, englishBytes] = lines.map((line) => {
    toFolder(line)();
    return bytesOf(manifest().files);
  });
  const [numbered, ours, larger] = await race(
    [...lines, `facts ${SIZES} -n 1000 --shuffle --language english`].map(toFolder),
  );
  const [speed, numberedSpeed] = [englishBytes / ours.seconds, numberedBytes / numbered.seconds];
  printRow(
    'Reference job in English',
    `${timeOf(ours)}, ${figure(speed / 1e6)} MB/s; numbered ${timeOf(numbered)}, ${figure(numberedSpeed / 1e6)} MB/s: ${figure(speed / numberedSpeed)}×`,
    'At least 0.5×',
    speed >= numberedSpeed / 2,
  );
  printGrowth(ours, larger);
}

async function variant(name, flags, least = 30) {
  const [ours, theirs] = await race([toFolder(`facts ${flags}`), behemoth(flags)]);
  printSpeedUp(name, ours, 'Behemoth', theirs, least);
}

export async function variants() {
  for (const [name, flags] of Object.entries(VARIANTS)) await variant(name, flags);
}

export async function grammars() {
  // This grammar has a probe file for each of its many forms, which takes Behemoth minutes at the full size.
  await variant('`-c simplerepeats -s 2000`', `${REFERENCE} -c simplerepeats -s 2000`, 50);
  await variant('`-c nonsense`', `${REFERENCE} -c nonsense`, 50);
}

export async function longTail() {
  for (const [name, flags] of Object.entries({
    'the reference job': REFERENCE,
    biographies: VARIANTS.Biographies,
    '`-s 100000 -n 10`': `${REFERENCE} -s 100000 -n 10`,
  })) {
    const [even, zipf] = await race(
      ['', ' --exposure-distribution zipf'].map((more) => toFolder(`facts ${flags}${more}`)),
    );
    const ratio = zipf.seconds / even.seconds;
    printRow(
      `A long tail in ${name}`,
      `${timeOf(zipf)}: ${figure(ratio)}× the even corpus`,
      'At most 1.5×',
      ratio <= 1.5,
    );
  }
}

export async function sequences() {
  for (const [format, least] of [
    ['npy', 1],
    ['jsonl', 5],
  ]) {
    const [ours, theirs] = await race([toFolder(`sequences --formats ${format}`), hasNumpy && python(format, OUTPUT)]);
    printSpeedUp(`55,000 random rows of 512 to \`${format}\``, ours, 'NumPy', theirs, least);
  }
}

export async function generators() {
  const nanoseconds = [];
  for (const { name } of GENERATORS.filter(({ lists }) => !lists)) {
    // Each writes about as many tokens as `random` does by default.
    const line = `sequences --generator ${name} --formats bin --num-val 0 --num-train`;
    toFolder(`${line} 1000`)();
    const [run] = await race([toFolder(`${line} ${Math.round(28e9 / manifest().counts.train_tokens)}`)]);
    nanoseconds.push([name, (1e9 * run.seconds) / manifest().counts.train_tokens]);
  }
  const ofRandom = new Map(nanoseconds).get('random');
  const ratios = nanoseconds.filter(([name]) => name !== 'random').map(([name, each]) => [name, each / ofRandom]);
  const listed = ratios.map(([name, ratio]) => `\`${name}\` ${ratio.toFixed(1)}×`).join(', ');
  printRow(
    "Time for each token to `bin`, against `random`'s",
    listed,
    'At most 3×',
    ratios.every(([, ratio]) => ratio <= 3),
  );
}

export async function analyze() {
  toFolder('sequences')();
  const file = scratch.path('rows.jsonl');
  renameSync(join(OUTPUT, 'train.jsonl'), file);
  const [ours, theirs] = await race([() => tokenloom('analyze', file), python('analyze', file)]);
  printSpeedUp('`analyze` on the 50,000 training rows', ours, 'plain Python', theirs, 20);
  printRow('Its peak memory', `${figure(ours.mebibytes)} MiB`, 'Under 300 MiB', ours.mebibytes < 300);
}

/** Two processes that share nothing, each with half of a job, show what a second core can give at all. */
function inTwoProcesses(lineOfHalf) {
  const half = (name) => `"$0" "$1" ${lineOfHalf} --workers 1 --output-dir "$2/${name}"`;
  return () => timed('sh', ['-c', `${half('a')} & ${half('b')} && wait $!`, process.execPath, COMMAND, OUTPUT]);
}

function printHalves(apart, whole) {
  printRow('Its halves in two processes', `${timeOf(apart)}: ${figure(whole.seconds / apart.seconds)}×`, '');
}

/** A Markov chain is slow to draw, and the few 3-grams that it has are all common. */
export async function twoWorkers() {
  const line = (rows) => `sequences --generator markov --num-train ${rows} --num-val ${rows / 30} --seq-length 512`;
  const [apart, alone, shared] = await race([
    inTwoProcesses(line(75_000)),
    ...[1, 2].map((workers) => toFolder(`${line(150_000)} --workers ${workers}`)),
  ]);
  printSpeedUp('150,000 `markov` rows of 512 on 2 workers', shared, '1 worker', alone, 1.6);
  printHalves(apart, alone);
  toFolder(line(150_000))();
  const file = scratch.path('markov.jsonl');
  renameSync(join(OUTPUT, 'train.jsonl'), file);
  const [one, two] = await race([1, 2].map((workers) => () => tokenloom(`analyze --workers ${workers}`, file)));
  printSpeedUp('`analyze` of those on 2 workers', two, '1 worker', one, 1.4);
}

export async function largeFile() {
  const line = (rows) => `sequences --num-train ${rows} --shards 1 --num-val 0`;
  const lines = [1, 2].map((workers) => `${line(LARGE_ROWS)} --workers ${workers}`);
  const [folder, sharedFolder, zip, sharedZip, apart] = await race([
    ...lines.map(toFolder),
    ...lines.map((words) => () => tokenloom(words, '--zip', OUTPUT)),
    inTwoProcesses(line(LARGE_ROWS / 2)),
  ]);
  printSpeedUp('One file of 2 GB on 2 workers, to a folder', sharedFolder, '1 worker', folder, 1.6);
  printSpeedUp('The same to a zip', sharedZip, '1 worker', zip, 1.6);
  printHalves(apart, folder);
}

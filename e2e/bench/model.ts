/** Training speed in Chromium and in Node, against PyTorch on one thread. All take turns, and are in CPU time. */
import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import * as learning from '../../src/model';
import * as tasks from '../../src/model/testing/tasks';
import { defineKernels } from '../kernels';
import { withModelWorker } from '../model-worker';
import { figure, here, PYTHON, printRow, race } from './measure';

/** A target is the least ratio to PyTorch's speed. */
const DEFAULT_MODEL = { layers: 2, width: 64, steps: 30, targets: { Chromium: 1, Node: 0.8 } };
const LARGER_MODEL = { rows: 16, length: 32, steps: 8, targets: { Chromium: 0.6 } };
const WORKLOADS = [
  { ...DEFAULT_MODEL, vocabSize: 64, rows: 64, length: 16 },
  { ...DEFAULT_MODEL, vocabSize: 300, rows: 64, length: 12 },
  { ...DEFAULT_MODEL, vocabSize: 300, rows: 16, length: 64 },
  { ...DEFAULT_MODEL, vocabSize: 300, rows: 8, length: 128 },
  { ...LARGER_MODEL, layers: 4, width: 128, vocabSize: 300 },
  { ...LARGER_MODEL, layers: 2, width: 64, vocabSize: 8192 },
  { ...LARGER_MODEL, layers: 4, width: 128, vocabSize: 8192 },
];

/** Runs in Chromium's worker or in this process, and leaves a global function of that name there. */
function prepare({ layers, width, vocabSize, rows, length, steps, mixing }, name = 'train') {
  const { Learner, initialWeights, randomExamples, randomOf } = globalThis.model;
  const shape = { vocabSize, layers, width, heads: 4, ...mixing };
  const learner = new Learner({ shape, weights: initialWeights(shape, 0) });
  const random = randomOf(0);
  globalThis[name] = () => {
    for (let step = 0; step < steps; step++) learner.step(randomExamples(random, vocabSize, rows, length), 0.003);
  };
}

/** Counts all threads of the page's process, so compiling and collecting garbage too. */
async function inChromium(worker, session) {
  async function spent() {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === 'renderer' ? cpuTime : 0), 0);
  }
  const start = await spent();
  await worker.evaluate(() => globalThis.train());
  return { seconds: (await spent()) - start };
}

function inNode(name = 'train') {
  const start = process.cpuUsage();
  globalThis[name]();
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6 };
}

/** One process serves all turns, so that PyTorch stays as warm as the others. */
function startPyTorch({ layers, width, vocabSize, rows, length, steps }) {
  const sizes = [layers, width, vocabSize, rows, length, steps];
  const child = spawn(PYTHON, [here('llama.py'), ...sizes], { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function train() {
    child.stdin.write('\n');
    const { done, value } = await lines.next();
    if (done) throw new Error('llama.py failed.');
    return { seconds: Number(value) };
  }
  return { train, stop: () => child.stdin.end() };
}

const speedOf = ({ steps, rows, length }, { seconds }) =>
  figure((steps * rows * length) / seconds).toLocaleString('en');

function printSpeed(workload, engine, ours, theirs) {
  const { layers, width, vocabSize, rows, length, targets } = workload;
  const ratio = theirs && theirs.seconds / ours.seconds;
  const target = targets[engine];
  printRow(
    `${engine}: ${layers} layers of width ${width}, ${rows} rows of ${length} tokens, vocabulary ${vocabSize}`,
    `${speedOf(workload, ours)} tokens a second; PyTorch ${theirs ? `${speedOf(workload, theirs)}: ${figure(ratio)}×` : 'is not set up'}`,
    target ? `At least ${target}×` : '',
    target && theirs && ratio >= target,
  );
}

/** The build would supply the kernels, and the worker has the same globals. */
async function loadModelHere() {
  await defineKernels();
  globalThis.model = { ...learning, ...tasks };
}

const MIXINGS = {
  Attention: {},
  'The delta rule': { mixer: 'delta' },
  'The delta rule with Canon layers': { mixer: 'delta', convolution: true },
  'Attention with Canon layers': { convolution: true },
  'Attention with a window of 8': { window: 8 },
};

/** Each mixer against plain attention, in Node. */
export async function mixers() {
  await loadModelHere();
  const workload = { ...DEFAULT_MODEL, vocabSize: 300, rows: 16, length: 64 };
  const contenders = Object.entries(MIXINGS).map(([name, mixing]) => {
    prepare({ ...workload, mixing }, name);
    inNode(name);
    return () => inNode(name);
  });
  const times = await race(contenders);
  for (const [place, [name, { mixer }]] of Object.entries(MIXINGS).entries()) {
    const ratio = times[0].seconds / times[place].seconds;
    printRow(
      `${name}, on rows of ${workload.length} tokens`,
      `${speedOf(workload, times[place])} tokens a second: ${figure(ratio)}× attention`,
      mixer ? 'At least 0.5×' : '',
      mixer && ratio >= 0.5,
    );
  }
}

export const model = () =>
  withModelWorker(async (worker, browser) => {
    await loadModelHere();
    const hasTorch = spawnSync(PYTHON, ['-c', 'import torch']).status === 0;
    const session = await browser.newBrowserCDPSession();
    for (const workload of WORKLOADS) {
      await worker.evaluate(prepare, workload);
      prepare(workload);
      const pyTorch = hasTorch ? startPyTorch(workload) : undefined;
      const contenders = [() => inChromium(worker, session), inNode, pyTorch?.train];
      try {
        for (const warmUp of contenders) await warmUp?.();
        const [chromium, node, theirs] = await race(contenders);
        printSpeed(workload, 'Chromium', chromium, theirs);
        printSpeed(workload, 'Node', node, theirs);
      } finally {
        pyTorch?.stop();
      }
    }
  });

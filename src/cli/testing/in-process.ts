/** Runs the command's source in the test's own process, which saves starting Node. It cannot start worker threads. */
import { Readable } from 'node:stream';
import { format } from 'node:util';
import { vi } from 'vitest';
import { runProgram } from '../program';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Gives a function that removes the signal listeners that were added in the meantime. */
function watchSignalListeners() {
  const before = new Set(SIGNALS.flatMap((signal) => process.listeners(signal)));
  return () => {
    for (const signal of SIGNALS) {
      for (const listener of process.listeners(signal)) if (!before.has(listener)) process.off(signal, listener);
    }
  };
}

/** Gives the exit status and the output, as `spawnSync` does. Calls must not overlap. */
export async function runInProcess(words, { cwd, input = '' }) {
  const output = { stdout: '', stderr: '' };
  const writeTo = (stream) => (text) => {
    output[stream] += text;
    return true;
  };
  const logTo =
    (stream) =>
    (...values) =>
      writeTo(stream)(`${format(...values)}\n`);
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([Buffer.from(input)])),
    vi.spyOn(process.stdout, 'write').mockImplementation(writeTo('stdout')),
    vi.spyOn(process.stderr, 'write').mockImplementation(writeTo('stderr')),
    vi.spyOn(console, 'log').mockImplementation(logTo('stdout')),
    vi.spyOn(console, 'error').mockImplementation(logTo('stderr')),
  ];
  const removeSignalListeners = watchSignalListeners();
  const startFolder = process.cwd();
  try {
    process.chdir(cwd);
    const status = await runProgram(words);
    return { status, ...output };
  } finally {
    process.chdir(startFolder);
    removeSignalListeners();
    for (const spy of spies) spy.mockRestore();
  }
}

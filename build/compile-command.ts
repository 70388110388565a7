/** Runs the built command on small designs, and saves the bytecode of all that they use for later runs to start from. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Chunks } from '../src/cli/launch/chunks.ts';

const chunks = new Chunks(join(import.meta.dirname, '../dist/cli'));
const { runProgram } = chunks.require('./program.cjs') as typeof import('../src/cli/program.ts');
const scratch = mkdtempSync(join(tmpdir(), 'tokenloom-'));
const write = (line: string, folder: string): string[] => [...line.split(' '), '--output-dir', join(scratch, folder)];

console.log = (): void => undefined;
try {
  for (const words of [
    write('facts -s 500 -r 6 -o 40 -n 10 --shuffle', 'numbered'),
    write('facts -s 500 -r 6 -o 40 -n 10 --language english', 'english'),
    write('sequences --num-train 100 --num-val 10', 'sequences'),
  ]) {
    if ((await runProgram(words)) !== 0) throw new Error(`The built command failed on "${words.join(' ')}".`);
  }
  chunks.saveBytecode();
} finally {
  rmSync(scratch, { recursive: true });
}

/** Runs the built command as a user would. */
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const COMMAND = resolve(import.meta.dirname, '../../../dist/cli/tokenloom.js');

export const wordsOf = (line) => (Array.isArray(line) ? line : line.split(' '));

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tokenloom-'));
  return {
    folder,
    path: (...parts) => join(folder, ...parts),
    run: (line, options = {}) =>
      spawnSync(process.execPath, [COMMAND, ...wordsOf(line)], { cwd: folder, encoding: 'utf8', ...options }),
    start: (line) => spawn(process.execPath, [COMMAND, ...wordsOf(line)], { cwd: folder }),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** Every file under a folder, by path, with its bytes as text that compares quickly. */
export function readTree(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    paths.map((path) => [path.replaceAll('\\', '/'), readFileSync(join(folder, path), 'latin1')]),
  );
}

export function writeTree(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

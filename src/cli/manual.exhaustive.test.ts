import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { COMMAND, scratchFolder } from './testing/command';

const DOCS = join(import.meta.dirname, '../../docs');
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

const examples = readdirSync(DOCS)
  .filter((name) => name.endsWith('.md'))
  .flatMap((name) =>
    Array.from(readFileSync(join(DOCS, name), 'utf8').matchAll(/^```console\n(.*?)^```/gms), ([, text]) => [
      name,
      text,
    ]),
  );

it.each(examples)('the example of %s prints what it shows', (_, text) => {
  const scratch = scratchFolder();
  const env = { ...process.env, LC_ALL: 'C', NODE: process.execPath, COMMAND };
  try {
    for (const step of text.split(/^\$ /m).slice(1)) {
      const [command] = step.match(/^[^\n]*<<EOF\n.*?\nEOF\n|^[^\n]*\n/s);
      const script = `tokenloom() { "$NODE" "$COMMAND" "$@"; }; exec 2>&1; ${command}`;
      const { stdout, status } = spawnSync('sh', ['-c', script], { cwd: scratch.folder, env, encoding: 'utf8' });
      const shown = step.slice(command.length);
      expect(status === 0, stdout).toBe(!shown.startsWith('error:'));
      for (const part of shown.split('…')) expect(squeezed(stdout)).toContain(squeezed(part));
    }
  } finally {
    scratch.remove();
  }
});

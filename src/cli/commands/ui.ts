/** `tokenloom ui` serves the built page on this machine. */
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { Command } from 'commander';
import { InputError } from '../../engine/settings/problem';
import { codeOf } from '../failure';
import { wholeNumberFlag } from '../flags';
import { PAGE_FOLDER } from '../locations';

const HOST = '127.0.0.1';
/** Browsers keep designs and the offline page for each port, so the default is a fixed port that is rarely used. */
const DEFAULT_PORT = 8656;
/** The page's content security policy does not reach its workers, which take theirs from this header. */
const POLICY = "default-src 'self' blob: data: 'unsafe-inline' 'wasm-unsafe-eval'";
const PORTS_TRIED = 20;

async function listenOnFirstFree(server: Server, ports: readonly number[]): Promise<void> {
  for (const port of ports) {
    try {
      await once(server.listen(port, HOST), 'listening');
      return;
    } catch (error) {
      if (codeOf(error) !== 'EADDRINUSE') throw error;
    }
  }
  throw new InputError({ field: '--port', cause: `Port ${ports[0]} is in use.`, fix: 'Choose another, or 0 for any.' });
}

async function serve({ port }: { port?: number }): Promise<void> {
  const [{ createServer }, { default: sirv }] = await Promise.all([import('node:http'), import('sirv')]);
  // `dev` looks each file up when it is asked for, so a rebuild needs no restart.
  const files = sirv(PAGE_FOLDER, { dev: true, etag: true });
  const server = createServer((request, response) =>
    files(request, response.setHeader('Content-Security-Policy', POLICY)),
  );
  const defaults = Array.from({ length: PORTS_TRIED }, (_, offset) => DEFAULT_PORT + offset);
  await listenOnFirstFree(server, port === undefined ? defaults : [port]);
  const address = server.address();
  console.log(
    `Tokenloom is at http://${HOST}:${typeof address === 'object' ? address?.port : port}/ (Ctrl-C stops it)`,
  );
}

export function addUiCommand(program: Command): void {
  program
    .command('ui')
    .description('serve the designer on this machine')
    .option('--port <number>', `the port; by default ${DEFAULT_PORT} or the next free one`, wholeNumberFlag(0, 65_535))
    .action(serve);
}

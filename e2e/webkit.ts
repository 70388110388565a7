import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { installDebianPackage, onPath } from './chromium';

const PACKAGES = ['webkit2gtk-driver', 'gir1.2-webkit2-4.1', 'gjs', 'xvfb', 'xauth'];
const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

const isInstalled = () =>
  ['WebKitWebDriver', 'xvfb-run', 'xauth'].every((program) => onPath([program])) &&
  spawnSync('gjs', ['-c', 'imports.gi.versions.WebKit2 = "4.1"; imports.gi.WebKit2']).status === 0;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Debian's WebKitGTK on a display of its own, driven over WebDriver, with all its files under `home`, downloads too. */
export async function launchWebKit(home, features) {
  if (!isInstalled()) installDebianPackage(PACKAGES.join(' '));
  if (!isInstalled()) throw new Error(`This test needs WebKitGTK. Install Debian's ${PACKAGES.join(', ')}.`);
  mkdirSync(join(home, 'downloads'));
  const port = await freePort();
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, NO_AT_BRIDGE: '1', GSETTINGS_BACKEND: 'memory' };
  const driver = spawn('xvfb-run', ['-a', '-s', '-screen 0 1440x900x24', 'WebKitWebDriver', `--port=${port}`], {
    env,
    stdio: 'ignore',
    detached: true,
  });
  const exited = once(driver, 'exit');
  const stop = async () => {
    process.kill(-driver.pid);
    await exited;
  };
  async function send(path, body, method = body ? 'POST' : 'GET') {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  try {
    await expect.poll(() => send('/status').catch(() => undefined), { timeout: 30_000 }).toBeTruthy();
    const options = {
      binary: onPath(['gjs']),
      args: ['-m', join(import.meta.dirname, 'webkit-browser.js'), home, ...features],
    };
    const { sessionId } = await send('/session', {
      capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': options } },
    });
    const command = (path, body) => send(`/session/${sessionId}/${path}`, body);
    return {
      goto: (url) => command('url', { url }),
      evaluate: (run, ...args) => command('execute/sync', { script: `return (${run})(...arguments)`, args }),
      async click(selector) {
        const element = await command('element', { using: 'css selector', value: selector });
        await command(`element/${element[ELEMENT]}/click`, {});
      },
      close: stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].map((root) =>
    join(process.env[root] ?? '', 'Google/Chrome/Application/chrome.exe'),
  ),
];

/** Keeps the browser off the network. */
export const QUIET_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

export function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

function run(command, timeout) {
  return spawnSync(command, { shell: true, stdio: 'inherit', timeout }).status === 0;
}

/** Installs Debian packages, if this is a system that has them and no password is needed. */
export function installDebianPackage(name) {
  if (!onPath(['apt-get'])) return;
  // Tests run side by side, and another may be installing its own browser.
  const apt = `${process.getuid?.() === 0 ? '' : 'sudo -n '}env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600`;
  run(`${apt} update; ${apt} install -y ${name}`, 900_000);
}

const installed = () => onPath(NAMES) ?? [...PLACES, chromium.executablePath()].find((path) => existsSync(path));

/** The path of a Chrome or Chromium, which is installed first if there is none. */
export function findChromium() {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen))
    throw new Error(`CHROME_PATH is ${chosen}, which does not exist. Correct or unset it.`);
  if (chosen) return chosen;

  if (!installed()) installDebianPackage('chromium');
  if (!installed()) run('npx playwright install --no-shell chromium', 600_000);
  const path = installed();
  if (path) return path;
  throw new Error('The browser tests need Chrome or Chromium. Install one, or set CHROME_PATH to its executable.');
}

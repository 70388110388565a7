/** Every preset gives the same zip in Node, Chromium, Firefox and WebKit. */
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { PRESETS } from '../src/engine/design/presets';
import { expect, test } from './designer';
import { launchFirefox } from './firefox';
import { previewAndDownload } from './main-job';
import { launchWebKit } from './webkit';

/** Behemoth's 500 repeats are 17 GB. Two are still enough to start a pool of workers. */
const DESIGNS = PRESETS.map(({ name, settings }) => ({
  name,
  settings: name === "Behemoth's defaults" ? { ...settings, repeats: 2 } : settings,
}));

function takeHash(path) {
  const hash = createHash('sha256').update(readFileSync(path)).digest('hex');
  rmSync(path);
  return hash;
}

const commandHashes = new Map();

function hashFromCommand(scratch, { name, settings, compress }) {
  if (!commandHashes.has(name)) {
    writeFileSync(scratch.path('design.json'), JSON.stringify(settings));
    const line = `generate design.json --zip node.zip --workers 1 --allow-code${compress ? ' --compress' : ''}`;
    expect(scratch.run(line)).toMatchObject({ status: 0 });
    commandHashes.set(name, takeHash(scratch.path('node.zip')));
  }
  return commandHashes.get(name);
}

test.describe.configure({ timeout: 1_200_000 });

test("Chromium's zip of every preset is the command's", async ({ designer, scratch }) => {
  for (const design of DESIGNS) {
    await designer.open('design.json', JSON.stringify(design.settings));
    await expect(designer.notice()).toContainText('Opened');
    const path = await designer.downloaded(() => designer.button(/^Download/).click());
    expect(takeHash(path), design.name).toBe(hashFromCommand(scratch, design));
  }
});

test("Firefox previews every preset, and its zip is the command's", async ({ address, scratch }) => {
  const firefox = await launchFirefox(scratch.path('downloads'));
  try {
    const page = await firefox.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(address);
    for (const design of DESIGNS) {
      const path = await previewAndDownload(page, design.settings, scratch.path('downloads'));
      expect(takeHash(path), design.name).toBe(hashFromCommand(scratch, design));
    }
    expect(errors).toEqual([]);
  } finally {
    await firefox.close();
  }
});

async function inWebKit(scratch, address, features, use) {
  const page = await launchWebKit(scratch.folder, features);
  try {
    await page.goto(address);
    await use(page);
  } finally {
    await page.close();
  }
}

// Not StorageAPIEstimate, which older releases of Safari lack too.
const WEBKIT_STORAGE = ['StorageAPI', 'FileSystem', 'AccessHandle', 'FileSystemWritableStream'];

test("WebKit previews every preset, and its zip is the command's", ({ address, scratch }) =>
  inWebKit(scratch, address, WEBKIT_STORAGE, async (page) => {
    expect(await page.evaluate(() => typeof navigator.storage.estimate)).toBe('undefined');
    for (const design of DESIGNS) {
      const path = await previewAndDownload(page, design.settings, scratch.path('downloads'));
      expect(takeHash(path), design.name).toBe(hashFromCommand(scratch, design));
    }
  }));

/** Its training file is too large to hold, so the header of that is filled in afterwards. */
const COMPRESSED = {
  name: 'Compressed',
  settings: { generator: 'random', num_train: 17_000, num_val: 5, formats: ['npy'] },
  compress: true,
};

async function expectCompressedZipOfCommand(page, scratch) {
  const isShown = (selector) => page.evaluate((wanted) => document.querySelector(wanted) !== null, selector);
  for (const selector of ['[aria-label="Zip options"]:enabled', '[role=menuitemradio][aria-checked=false]']) {
    await expect.poll(() => isShown(selector)).toBe(true);
    await page.click(selector);
  }
  const path = await previewAndDownload(page, COMPRESSED.settings, scratch.path('downloads'));
  expect(takeHash(path)).toBe(hashFromCommand(scratch, COMPRESSED));
}

test("Firefox's compressed zip is the command's", async ({ address, scratch }) => {
  const firefox = await launchFirefox(scratch.path('downloads'));
  try {
    const page = await firefox.newPage();
    await page.goto(address);
    await expectCompressedZipOfCommand(page, scratch);
  } finally {
    await firefox.close();
  }
});

test("WebKit's compressed zip is the command's", ({ address, scratch }) =>
  inWebKit(scratch, address, WEBKIT_STORAGE, (page) => expectCompressedZipOfCommand(page, scratch)));

test('WebKit without storage previews, and names the command in place of a download', ({ address, scratch }) =>
  inWebKit(scratch, address, [], async (page) => {
    await expect(previewAndDownload(page, DESIGNS[0].settings, scratch.path('downloads'))).rejects.toThrow(
      /no storage.*tokenloom generate/s,
    );
  }));

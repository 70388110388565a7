/** Every preset gives the same zip in Node, Chromium and Firefox. */
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRESETS } from '../src/engine/design/presets';
import { expect, test } from './designer';
import { launchFirefox } from './firefox';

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

function hashFromCommand(scratch, { name, settings }) {
  if (!commandHashes.has(name)) {
    writeFileSync(scratch.path('design.json'), JSON.stringify(settings));
    expect(scratch.run('generate design.json --zip node.zip --workers 1 --allow-code')).toMatchObject({ status: 0 });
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
  const downloads = scratch.path('downloads');
  mkdirSync(downloads);
  const finishedZip = () =>
    readdirSync(downloads)
      .map((name) => join(downloads, name))
      .find((path, _, all) => all.length === 1 && path.endsWith('.zip') && statSync(path).size > 0);
  const firefox = await launchFirefox(downloads);
  try {
    const page = await firefox.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(address);
    await page.waitForSelector('.chart .mark');
    for (const design of DESIGNS) {
      await page.evaluate((text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], 'design.json'));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      }, JSON.stringify(design.settings));
      await page.waitForSelector('::-p-text(Opened design.json)');
      await page.waitForSelector('main[aria-busy=false] .chart[aria-busy=false] .mark');
      await page.click('.split-button .primary');
      await expect.poll(finishedZip, { intervals: [50], timeout: 100_000 }).toBeTruthy();
      expect(takeHash(finishedZip()), design.name).toBe(hashFromCommand(scratch, design));
    }
    expect(errors).toEqual([]);
  } finally {
    await firefox.close();
  }
});

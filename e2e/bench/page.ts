import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { COMMAND } from '../../src/cli/testing/command';
import { PRESETS } from '../../src/engine/design/presets';
import { findChromium, QUIET_FLAGS } from '../chromium';
import { figure, median, printRow, scratch } from './measure';

export const REFERENCE_JOB = { subjects: 10_000, repeats: 100, shuffle: true };

/** Runs in the page: changes the seed, and times the frames that first show its numbers, its charts and all the rest. */
async function timeChange(seed) {
  const isOnScreen = (chart) =>
    chart.getBoundingClientRect().top < innerHeight && chart.getBoundingClientRect().bottom > 0;
  const until = async (isDone) => {
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (!isDone());
    return performance.now() - start;
  };
  const input = document.getElementById('setting-seed');
  const start = performance.now();
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, seed);
  input.dispatchEvent(new Event('input', { bubbles: true }));
  const numbers = await until(() => document.querySelector('[data-current=true]'));
  const isDrawn = () => ![...document.querySelectorAll('.chart[aria-busy=true]')].some(isOnScreen);
  const charts = isDrawn() ? numbers : await until(isDrawn);
  const isDone = () => document.querySelector('main').ariaBusy === 'false';
  return { numbers, charts, all: isDone() ? charts : await until(isDone) };
}

function controlsOf(page, address) {
  async function open(design) {
    await page.goto(address);
    await page.evaluate(
      (draft) => sessionStorage.setItem('tokenloom.draft', JSON.stringify({ version: 1, draft })),
      design,
    );
    await page.reload();
    await page.locator('.plot .recharts-surface').first().waitFor();
    await page.waitForTimeout(1000);
  }
  async function clickDownload() {
    const start = performance.now();
    const failure = page.getByRole('alert').filter({ hasText: 'failed' });
    const failed = failure
      .waitFor({ timeout: 0 })
      .then(async () => Promise.reject(new Error(await failure.textContent())));
    const started = Promise.race([page.waitForEvent('download', { timeout: 0 }), failed]);
    await page.getByRole('button', { name: /^Download/ }).click();
    const download = await started;
    const path = await download.path();
    return { seconds: (performance.now() - start) / 1000, path };
  }
  return { page, address, open, clickDownload, download: (design) => open(design).then(() => clickDownload()) };
}

/** A fresh profile on disk, since a private one keeps its storage in memory. */
export async function withPage(use) {
  const server = scratch.start('ui --port 0');
  const address = String(await once(server.stdout, 'data')).match(/http:\S+/)[0];
  const context = await chromium.launchPersistentContext(scratch.path('profile'), {
    executablePath: findChromium(),
    args: QUIET_FLAGS,
    serviceWorkers: 'block',
    viewport: { width: 1440, height: 900 },
  });
  try {
    await context.addInitScript('window.showSaveFilePicker = undefined');
    return await use(controlsOf(context.pages()[0], address));
  } finally {
    await context.close();
    server.kill();
    rmSync(scratch.path('profile'), { recursive: true, force: true });
  }
}

const showCharts = (page) =>
  page
    .locator('.chart')
    .first()
    .evaluate((chart) => chart.scrollIntoView());

/** The median times of seven changes to a design. */
export async function timeChanges({ page, open }, settings) {
  await open(settings);
  await showCharts(page);
  const runs = [];
  for (let seed = 1; seed <= 7; seed++) {
    runs.push(await page.evaluate(timeChange, seed));
    await page.waitForTimeout(50);
  }
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]));
}

export const englishLatency = () =>
  withPage(async (controls) => {
    const numbered = await timeChanges(controls, REFERENCE_JOB);
    const { charts } = await timeChanges(controls, { ...REFERENCE_JOB, language: 'english' });
    printRow(
      'Setting of the reference job in English changed to a screenful of charts drawn',
      `${figure(charts)} ms; numbered ${figure(numbered.charts)} ms`,
      '100 ms',
      charts <= 100,
    );
  });

export const latency = () =>
  withPage(async (controls) => {
    const times = new Map();
    for (const { name, settings } of PRESETS) times.set(name, await timeChanges(controls, settings));
    const all = median(Array.from(times.values(), (time) => time.all));
    const { numbers } = times.get("Behemoth's defaults");
    times.delete("Behemoth's defaults");
    const sorted = Array.from(times, ([name, { charts }]) => ({ name, charts })).sort((a, b) => a.charts - b.charts);
    const slowest = sorted.at(-1);
    const quick = sorted.filter(({ charts }) => charts <= 100).length;
    printRow(
      'Setting changed to a screenful of charts drawn',
      `${figure(median(sorted.map(({ charts }) => charts)))} ms for the median preset, ${figure(slowest.charts)} ms for "${slowest.name}"; ${quick} of ${sorted.length} in time`,
      '100 ms',
      quick === sorted.length,
    );
    printRow(
      'The same until the samples, the best shortcut and the size are there too',
      `${figure(all)} ms for the median preset`,
      '',
    );
    printRow("First numbers for Behemoth's defaults", `${figure(numbers)} ms`, '300 ms', numbers <= 300);
  });

async function longTasksOf(page, act) {
  await page.evaluate(() => {
    window.longTasks = [];
    const note = (list) => window.longTasks.push(...list.getEntries().map(({ duration }) => duration));
    new PerformanceObserver(note).observe({ type: 'longtask' });
  });
  await act();
  return page.evaluate(() => window.longTasks);
}

const describeTasks = (tasks) =>
  tasks.length === 0 ? 'None' : `${tasks.length}, the longest ${figure(Math.max(...tasks))} ms`;

export async function printLongTasks(work, page, act) {
  const tasks = await longTasksOf(page, act);
  printRow(`Tasks over 50 ms while ${work}`, describeTasks(tasks), 'None', tasks.length === 0);
}

const DRAGS = 5;

export const blocking = () =>
  withPage(async ({ page, open, clickDownload }) => {
    for (const [preset, label] of [
      ['Dissent', 'Subjects'],
      ['Patterns', 'Pattern probability'],
    ]) {
      const drags = [];
      while (drags.length < DRAGS) {
        await open(PRESETS.find(({ name }) => name === preset).settings);
        await showCharts(page);
        const { x, y, width, height } = await page.getByLabel(`${label} slider`, { exact: true }).boundingBox();
        const drag = async () => {
          await page.mouse.move(x + 10, y + height / 2);
          await page.mouse.down();
          for (const share of [0.9, 0.1, 0.6]) await page.mouse.move(x + share * width, y + height / 2, { steps: 40 });
          await page.mouse.up();
        };
        drags.push(await longTasksOf(page, drag));
      }
      const usual = median(drags.map(({ length }) => length));
      const result = `${usual} in the median drag. In all ${DRAGS}: ${describeTasks(drags.flat())}`;
      printRow(`Tasks over 50 ms while dragging a slider of "${preset}"`, result, 'None', usual === 0);
    }
    await open(REFERENCE_JOB);
    await page.waitForTimeout(2000);
    await printLongTasks('exporting', page, clickDownload);
  });

/** The numbers and samples must appear while the scripts for the charts and the bundle's size are held back. */
export const load = () =>
  withPage(async ({ page, address }) => {
    const scripts = new Set();
    await page.context().route(/\.js$/, (route) => {
      const { pathname } = new URL(route.request().url());
      if (/\/(Chart\w+|plan-bundle)-/.test(pathname)) return;
      scripts.add(pathname);
      return route.continue();
    });
    await page.goto(address);
    await page.locator('.sentence').first().waitFor();
    const sizeOf = (path) => gzipSync(readFileSync(join(COMMAND, '../../page', path))).length;
    const kilobytes = [...scripts].reduce((sum, path) => sum + sizeOf(path), 0) / 1000;
    printRow(
      'Gzipped script before the first numbers and samples',
      `${figure(kilobytes)} kB`,
      'Under 300 kB',
      kilobytes < 300,
    );
  });

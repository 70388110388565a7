/** Trials as a user runs them: from a click on Train, in Chromium. */
import { readFileSync } from 'node:fs';
import { PRESETS } from '../../src/engine/design/presets';
import { figure, median, printRow } from './measure';
import { printLongTasks, withPage } from './page';
import { largestWorkerMebibytes } from './worker-memory';

const SEEDS = [0, 1, 2];

/** A preset's design, with a single run. */
function presetNamed(name, trial = {}) {
  const { settings } = PRESETS.find((preset) => preset.name === name);
  return { ...settings, trial: { ...settings.trial, runs: 1, ...trial } };
}

const button = (page, name) => page.getByRole('button', { name, exact: true });

async function openTrial({ page, open }, design) {
  await open(design);
  await page.getByRole('tab', { name: 'Trial' }).click();
  await page.getByText(/, in about /).waitFor();
}

/** Runs in the page, so that the time has none of Playwright's polling. It ends once a frame has a curve. */
function watchForFirstPoint() {
  const hasCurve = () => document.querySelector('main figure[aria-label="Training so far"] path.mark') !== null;
  if (hasCurve()) throw new Error('There is a curve before the trial has started.');
  window.secondsToFirstPoint = new Promise((resolve) => {
    const onClick = async ({ timeStamp }) => {
      do await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
      while (!hasCurve());
      resolve((performance.now() - timeStamp) / 1000);
    };
    addEventListener('click', onClick, { once: true, capture: true });
  });
}

/** Runs in the page. Playwright's own search by role runs on the main thread too, and would count as a long task. */
function untilTrialIsOver() {
  const isOver = () =>
    [...document.querySelectorAll('main button')].some(({ textContent }) => /^Save trial/.test(textContent));
  return new Promise((resolve) => {
    const timer = setInterval(() => isOver() && resolve(clearInterval(timer)), 100);
  });
}

/** The last charts are drawn after the trial is over. */
async function trainAndDraw({ page }) {
  await button(page, 'Train').click();
  await page.evaluate(untilTrialIsOver);
  await page.waitForTimeout(2000);
}

/** Seconds to the first point and to the end, with the results. */
async function trained({ page }) {
  await page.evaluate(watchForFirstPoint);
  const start = performance.now();
  await button(page, 'Train').click();
  const firstPoint = await page.evaluate(() => window.secondsToFirstPoint);
  await button(page, 'Save trial').waitFor({ timeout: 0 });
  const seconds = (performance.now() - start) / 1000;
  await button(page, 'Save trial').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: 'results.json' }).click(),
  ]);
  return { firstPoint, seconds, ...JSON.parse(readFileSync(await download.path(), 'utf8')) };
}

/** The page keeps earlier trials, so each gets a new profile. */
const withTrial = (design, use) =>
  withPage(async (controls) => {
    await openTrial(controls, design);
    return use(controls);
  });

export async function trial() {
  const firstPoints = [];
  for (const [name, set, target] of [
    ['Small start', /^validations\/sro/, 30],
    ['Edit', /edited_sro/, 45],
    ['Small recall', /^val$/, 45],
  ]) {
    const runs = [];
    for (const seed of SEEDS) runs.push(await withTrial(presetNamed(name, { seed }), trained));
    firstPoints.push(...runs.map(({ firstPoint }) => firstPoint));
    const least = Math.min(...runs.map(({ results }) => results.findLast((result) => set.test(result.set)).accuracy));
    const seconds = median(runs.map((run) => run.seconds));
    printRow(
      `"${name}", to the end of its trial`,
      `${figure(seconds)} s; at least ${figure(100 * least)}% over ${SEEDS.length} seeds`,
      `95% in ${target} s`,
      least >= 0.95 && seconds <= target,
    );
  }
  const slowest = Math.max(...firstPoints);
  printRow(
    'Click to the first point',
    `${figure(median(firstPoints))} s, at most ${figure(slowest)} s`,
    '0.5 s',
    slowest <= 0.5,
  );
}

export async function trialTasks() {
  for (const seed of SEEDS)
    await withTrial(presetNamed('Edit', { seed }), (controls) =>
      printLongTasks(`a trial runs, with seed ${seed}`, controls.page, () => trainAndDraw(controls)),
    );
}

const SECONDS_BETWEEN_READINGS = 3;

async function readAfterPause(page) {
  await page.waitForTimeout(1000 * SECONDS_BETWEEN_READINGS);
  return largestWorkerMebibytes(page, /trial/);
}

/** The heap's size swings with garbage collection, so flat means that the second half's peak is near the first's. */
export const trialMemory = () =>
  withPage(async (controls) => {
    const { page } = controls;
    await openTrial(controls, presetNamed('Small start', { steps: 2000 }));
    await button(page, 'Train').click();
    const readings = [];
    // The worker ends with the trial, and then never answers a question that is under way.
    const over = button(page, 'Save trial').waitFor({ timeout: 0 });
    for (;;) {
      const reading = await Promise.race([over, readAfterPause(page)]);
      if (reading === undefined) break;
      readings.push(reading);
    }
    const middle = Math.floor(readings.length / 2);
    const [early, late] = [readings.slice(0, middle), readings.slice(middle)].map((half) => Math.max(...half));
    printRow(
      "The trial worker's memory over 2,000 steps",
      `At most ${figure(early)} MiB in the first half, and ${figure(late)} MiB in the second`,
      'Under 100 MiB, and flat',
      Math.max(early, late) < 100 && late <= 1.1 * early,
    );
  });

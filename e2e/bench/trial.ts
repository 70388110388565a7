/** Trials as a user runs them: from a click on Train, in Chromium on WebAssembly. */
import { readFileSync } from 'node:fs';
import { PRESETS } from '../../src/engine/design/presets';
import { figure, median, printRow } from './measure';
import { printLongTasks, withPage } from './page';

const SEEDS = [0, 1, 2];
const presetNamed = (name) => PRESETS.find((preset) => preset.name === name).settings;
const button = (page, name) => page.getByRole('button', { name, exact: true });

async function openTrial({ page, open }, design) {
  await open(design);
  await page.getByRole('tab', { name: 'Trial' }).click();
  await page.getByText(/^A tiny model/).waitFor();
}

/** Seconds to the first point and to the end, with the results. */
async function trained({ page }) {
  const start = performance.now();
  const since = () => (performance.now() - start) / 1000;
  await button(page, 'Train').click();
  await page.getByRole('figure', { name: 'Loss' }).locator('path.mark').first().waitFor({ state: 'attached' });
  const firstPoint = since();
  await button(page, 'Save run').waitFor({ timeout: 0 });
  const seconds = since();
  await button(page, 'Save run').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: 'results.json' }).click(),
  ]);
  return { firstPoint, seconds, ...JSON.parse(readFileSync(await download.path(), 'utf8')) };
}

/** Of all of the browser's processes that run the page. */
async function residentMebibytes({ page }) {
  const session = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const kibibytesOf = ({ id }) => Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]);
  return processInfo
    .filter(({ type }) => type === 'renderer')
    .reduce((sum, process) => sum + kibibytesOf(process) / 1024, 0);
}

export const trial = () =>
  withPage(async (controls) => {
    const firstPoints = [];
    for (const [name, set, target] of [
      ['Small start', /^validations/, 30],
      ['Edit', /edited_sro/, 45],
      ['Small recall', /^val$/, 45],
    ]) {
      const runs = [];
      for (const seed of SEEDS) {
        await openTrial(controls, { ...presetNamed(name), trial: { seed } });
        runs.push(await trained(controls));
      }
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
      '2 s',
      slowest <= 2,
    );

    await openTrial(controls, presetNamed('Edit'));
    await printLongTasks('a trial runs', controls.page, () => trained(controls));
  });

/** Linux only, since it reads the processes' memory from /proc. */
export const trialMemory = () =>
  withPage(async (controls) => {
    const { page } = controls;
    await openTrial(controls, { ...presetNamed('Small start'), trial: { steps: 6000 } });
    await button(page, 'Train').click();
    const readings = [];
    for (const thousands of [1, 2, 3, 4, 5]) {
      await page.getByText(new RegExp(`^Step ${thousands},[5-9]`)).waitFor({ timeout: 0 });
      readings.push(await residentMebibytes(controls));
    }
    const isFlat = readings.at(-1) <= 1.1 * readings[0];
    printRow("The page's memory at steps 1,500 to 5,500", `${readings.map(figure).join(', ')} MiB`, 'Flat', isFlat);
  });

/** Behemoth's default dataset, once from the command and once from Chromium. It needs Linux, unzip, and 20 GB of disk. */
import { readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { figure, here, OUTPUT, printRow, race, scratch, timed, timeOf, toFolder, tokenloom } from './measure';
import { withPage } from './page';

/** The proportional set size of the browser's processes, which counts shared memory once. */
function browserMebibytes() {
  const sizeOf = (pid) => {
    try {
      if (!readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(scratch.path('profile'))) return 0;
      return Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;
    } catch {
      return 0;
    }
  };
  return readdirSync('/proc').reduce((sum, pid) => sum + sizeOf(pid), 0);
}

function verify(path) {
  const { status, stdout, stderr } = scratch.run(['verify', path]);
  if (status !== 0) throw new Error(stderr);
  return stdout.match(/\d.* files.*B/g)[0].replace(/.*whole: /, '');
}

export async function largeFolder() {
  const { seconds, mebibytes } = toFolder('facts')();
  printRow('Command to a folder', `${figure(seconds)} s, ${figure(mebibytes)} MiB`, '');
  const bundle = scratch.path('large');
  renameSync(OUTPUT, bundle);
  const [ours, limit] = await race([
    () => tokenloom('verify', bundle),
    () => timed('sh', ['-c', '"$@" 0 & "$@" 1 && wait $!', 'sh', process.execPath, here('read-limit.js'), bundle]),
  ]);
  printRow('`verify` of it', `${timeOf(ours)}; two processes that only read and hash, ${timeOf(limit)}`, '');
  rmSync(bundle, { recursive: true });
}

export async function largeDownload() {
  await withPage(async ({ page, open, clickDownload }) => {
    // Chromium tells a page that it has room for 10 GiB at most, so without a save dialog the zip must be compressed.
    await open({ kind: 'facts' });
    await page.getByRole('button', { name: 'Zip options' }).click();
    await page.getByRole('menuitemradio', { name: 'Compressed' }).click();
    let peak = 0;
    const watching = setInterval(() => {
      peak = Math.max(peak, browserMebibytes());
    }, 1000);
    const { seconds, path } = await clickDownload().finally(() => clearInterval(watching));
    const size = `${figure(statSync(path).size / 1e9)} GB`;
    printRow(
      `Chromium to a compressed zip of ${size}`,
      `${figure(seconds)} s, ${figure(peak)} MiB; verified ${verify(path)}`,
      '',
    );
  });
}

export const largeZip = () =>
  withPage(async ({ download }) => {
    const { seconds, path } = await download({ repeats: 130 });
    timed('unzip', ['-tq', path]);
    timed('python3', ['-c', 'import sys, zipfile; sys.exit(zipfile.ZipFile(sys.argv[1]).testzip())', path]);
    const size = `${figure(statSync(path).size / 2 ** 30)} GiB`;
    printRow(
      `Chromium to a stored zip of ${size}`,
      `${figure(seconds)} s; \`unzip -t\` and \`zipfile\` find no fault`,
      '',
    );
  });

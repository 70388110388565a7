/** Behemoth's default dataset, once from the command and once from Chromium. It needs Linux, unzip, and 40 GB of disk. */
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { figure, OUTPUT, printRow, scratch, timed, toFolder } from './measure';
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

export async function scale() {
  const { seconds, mebibytes } = toFolder('facts')();
  printRow('Command to a folder', `${figure(seconds)} s, ${figure(mebibytes)} MiB; verified ${verify(OUTPUT)}`, '');
  rmSync(OUTPUT, { recursive: true });
  await withPage(async ({ download }) => {
    let peak = 0;
    const watching = setInterval(() => {
      peak = Math.max(peak, browserMebibytes());
    }, 1000);
    const { seconds, path } = await download({ kind: 'facts' }).finally(() => clearInterval(watching));
    const size = `${figure(statSync(path).size / 2 ** 30)} GiB`;
    printRow('Chromium to a stored zip', `${figure(seconds)} s, ${figure(peak)} MiB; verified ${verify(path)}`, '');
    timed('unzip', ['-tq', path]);
    timed('python3', ['-c', 'import sys, zipfile; sys.exit(zipfile.ZipFile(sys.argv[1]).testzip())', path]);
    printRow(`That zip of ${size}`, '`unzip -t` and `zipfile` find no fault', '');
  });
}

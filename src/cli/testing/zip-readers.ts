/** Other people's programs that read zips. Each unpacks one into an empty folder, and fails on a wrong checksum. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { installDebianPackage, onPath } from '../../../e2e/chromium';
import { readTree } from './command';

/** Given no file name, `jar` reads its standard input with ZipInputStream, and so cannot seek. */
const READERS = {
  BusyBox: { program: 'busybox', debian: 'busybox', line: 'busybox unzip -q "$0"' },
  'Info-ZIP': { program: 'zipinfo', debian: 'unzip', line: 'unzip -q "$0"' },
  Java: { program: 'jar', debian: 'default-jdk-headless', line: 'cat "$0" | jar x' },
  Python: { program: 'python3', debian: 'python3', line: 'python3 -m zipfile -e "$0" .' },
};

export const ZIP_READERS = Object.keys(READERS);

export function installZipReaders() {
  const missing = () => Object.values(READERS).flatMap(({ program, debian }) => (onPath([program]) ? [] : [debian]));
  if (missing().length > 0) installDebianPackage(missing().join(' '));
  if (missing().length > 0) throw new Error(`This test needs Debian's ${missing().join(', ')}. Install them.`);
}

/** Every file of a zip, in the form of `readTree`. They are unpacked beside the zip. */
export function unpackWith(reader, zip) {
  const folder = mkdtempSync(join(dirname(zip), 'unpacked-'));
  execFileSync('sh', ['-c', READERS[reader].line, zip], { cwd: folder, stdio: 'pipe' });
  return readTree(folder);
}

/** Runs `npm run build`, unless both its inputs and `dist/` are byte for byte as the last such build left them. */
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const RECORD = 'node_modules/.cache/last-build';
/** The page's help is built from `docs/`. Every file at the top of the project counts as an input too. */
const INPUT_FOLDERS = ['src', 'build', 'docs', 'examples', 'public'];
/** npm lists the version and checksum of each installed package in this file. */
const INSTALLED_PACKAGES = 'node_modules/.package-lock.json';
const TEST_CODE = /\.test\.ts$|[\\/]testing[\\/]/;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

function pathsUnder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path));
}

function hashOfFiles(paths: readonly string[]): string {
  const hash = createHash('sha256');
  for (const path of paths.filter(isFile).sort()) {
    const content = readFileSync(path);
    hash.update(`${path}\0${content.length}\0`).update(content);
  }
  return hash.digest('hex');
}

function describeInputs(): string {
  const sources = INPUT_FOLDERS.flatMap(pathsUnder).filter((path) => !TEST_CODE.test(path));
  const files = hashOfFiles([...readdirSync('.'), ...sources, INSTALLED_PACKAGES]);
  return JSON.stringify([files, process.version, process.env.NODE_ENV]);
}

const recordOf = (inputs: string): string => `${inputs}\n${hashOfFiles(pathsUnder('dist'))}\n`;

function build(inputs: string): void {
  rmSync(RECORD, { force: true });
  execSync('npm run build', { stdio: 'inherit' });
  // A file that was saved during the build may or may not be in it.
  if (describeInputs() !== inputs) return;
  mkdirSync(dirname(RECORD), { recursive: true });
  writeFileSync(RECORD, recordOf(inputs));
}

const inputs = describeInputs();
if (existsSync(RECORD) && readFileSync(RECORD, 'utf8') === recordOf(inputs)) console.log('The build is up to date.');
else build(inputs);

import { readFileSync } from 'node:fs';
import semver from 'semver';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { engines, license, version } from '../package.json';
import { version as lockedVersion, packages } from '../package-lock.json';

const textOf = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

it('allows only versions of Node that every locked package allows', () => {
  const stricter = Object.entries(packages)
    .filter(([, locked]) => locked.engines?.node && !semver.subset(engines.node, locked.engines.node))
    .map(([path, locked]) => `${path} needs ${locked.engines.node}`);
  expect(stricter).toEqual([]);
});

it('has one version in the package, its lock, the citation and the notes on upgrading', () => {
  expect([lockedVersion, packages[''].version]).toEqual([version, version]);
  expect(parse(textOf('CITATION.cff'))).toMatchObject({ version, license });
  expect(textOf('docs/upgrading.md')).toContain(`\n| ${version} |`);
});

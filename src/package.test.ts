import semver from 'semver';
import { expect, it } from 'vitest';
import { engines } from '../package.json';
import { packages } from '../package-lock.json';

it('allows only versions of Node that every locked package allows', () => {
  const stricter = Object.entries(packages)
    .filter(([, locked]) => locked.engines?.node && !semver.subset(engines.node, locked.engines.node))
    .map(([path, locked]) => `${path} needs ${locked.engines.node}`);
  expect(stricter).toEqual([]);
});

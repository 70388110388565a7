/** Designs in English and of the tasks about context must give the same data in every release, so fixtures pin some. */
import { expect, it } from 'vitest';
import ENGLISH from '../../e2e/fixtures/english-designs.json';
import IN_CONTEXT from '../../e2e/fixtures/in-context-designs.json';
import { fileHashesOf } from './testing/file-hashes';

it.each([...ENGLISH, ...IN_CONTEXT])('the data of $name is as pinned', async ({ design, files }) => {
  expect(await fileHashesOf(design, files)).toEqual(files);
});

/** The presets of the release b1d7b70 still give each of their data files, with the same bytes. */
import { expect, it } from 'vitest';
import RELEASED from '../../e2e/fixtures/b1d7b70/presets.json';
import { fileHashesOf } from './testing/file-hashes';

it.each(RELEASED)('the data of "$name" is as released', async ({ design, files }) => {
  expect(await fileHashesOf(design, files)).toEqual(files);
});

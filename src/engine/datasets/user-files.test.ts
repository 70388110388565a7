/**
 * Ordinary files, most of them written by pandas, NumPy, PyArrow, openpyxl, XlsxWriter, tabulate, rdflib and `datasets`.
 * Their results come from the data that was written, and `since` names the first release that read a file rightly.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import FILES from '../../../e2e/fixtures/user-files.json';
import { kindOf, rowsIn, tableIn } from '../testing/user-files';

const FOLDER = join(import.meta.dirname, '../../../e2e/fixtures/user-files');
const contentOf = (file) => readFileSync(join(FOLDER, file));

it('has a result for every file', () => {
  expect(FILES.map(({ file }) => file).sort()).toEqual(readdirSync(FOLDER).sort());
});

it.each(FILES.filter(({ facts }) => facts))('reads the facts of $file', async ({ file, choices, facts, warns }) => {
  const table = await tableIn(contentOf(file), choices);
  expect(table.facts).toEqual(facts.toSorted());
  expect([...table.reading.warnings.keys()]).toEqual(warns ? [expect.stringContaining(warns)] : []);
  // Subjects are numbered in the file's order, on which the data depends.
  expect(table.settings.stored_graph.labels.subjects).toEqual([...new Set(facts.map((fact) => fact.split('|')[0]))]);
  expect(await kindOf(file, contentOf(file))).toBe('table');
});

it.each(FILES.filter(({ rows }) => rows))('reads the rows of $file', async ({ file, choices, rows }) => {
  for (const chunkBytes of [7, 1 << 20])
    expect(await rowsIn(contentOf(file), { name: file, choices, chunkBytes })).toMatchObject({ rows, warnings: [] });
  expect(await kindOf(file, contentOf(file))).toBe('sequences');
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PRESETS, QUESTIONS } from '../../engine/design/presets';
import { anchorOf } from './anchor';
import { imageAt, PAGE_GROUPS, PAGES } from './pages';

const textOf = (wanted) => PAGES.find(({ file }) => file === wanted)?.text ?? '';

it('has every page of docs/', () => {
  const files = readdirSync(join(import.meta.dirname, '../../../docs')).filter((name) => name.endsWith('.md'));
  expect(PAGES.map(({ file }) => file).sort()).toEqual(files.sort());
});

it('groups the pages under the headings of the README', () => {
  const groupOf = (wanted) => PAGE_GROUPS.find(({ pages }) => pages.some(({ file }) => file === wanted))?.title;
  expect(['designer.md', 'edits.md', 'architecture.md'].map(groupOf)).toEqual([
    'Start here',
    'Design facts',
    'Reference',
  ]);
  expect(PAGES.find(({ file }) => file === 'limits.md')).toMatchObject({
    title: 'Limits',
    group: 'Reference',
    topic: 'The largest designs and files',
  });
  expect(PAGE_GROUPS.filter(({ pages }) => pages.length < 2)).toEqual([]);
});

it('has as many cells in each row of a table as in its header', () => {
  const cellsIn = (row) => row.split(/(?<!\\)\|/).length;
  const tables = PAGES.flatMap(({ text }) => text.replace(/^```.*?^```/gms, '').match(/(^\|.*\n)+/gm) ?? []);
  const brokenRows = tables.flatMap((table) => {
    const [header, ...rows] = table.trimEnd().split('\n');
    return rows.filter((row) => cellsIn(row) !== cellsIn(header));
  });
  expect(tables.length).toBeGreaterThan(50);
  expect(brokenRows).toEqual([]);
});

it('has the page and the heading, or the picture, that each link leads to', () => {
  const leadsSomewhere = (from, link) => {
    const [file, anchor] = link.split('#');
    const headings = Array.from(textOf(file || from).matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading));
    return imageAt(file) || (anchor ? headings.includes(anchor) : headings.length > 0);
  };
  const links = PAGES.flatMap(({ file, text }) =>
    Array.from(text.matchAll(/\]\((?!https:|\.\.\/)(.+?)\)/g), ([, link]) => [file, link]),
  );
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter((link) => !leadsSomewhere(...link))).toEqual([]);
});

it('lists each preset under its question', () => {
  const sections = textOf('experiments.md').split(/^## /m);
  const isListed = ({ name, asks }) => sections.find((text) => text.startsWith(QUESTIONS[asks]))?.includes(`"${name}"`);
  expect(PRESETS.filter((preset) => !isListed(preset)).map(({ name }) => name)).toEqual([]);
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PRESETS, QUESTIONS } from '../../engine/design/presets';
import { anchorOf } from './anchor';
import { imageAt, PAGES } from './pages';

const textOf = (wanted) => PAGES.find(({ file }) => file === wanted)?.text ?? '';

it('has every page of docs/', () => {
  const files = readdirSync(join(import.meta.dirname, '../../../docs')).filter((name) => name.endsWith('.md'));
  expect(PAGES.map(({ file }) => file).sort()).toEqual(files.sort());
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

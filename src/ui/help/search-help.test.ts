import { expect, it } from 'vitest';
import { anchorOf } from './anchor';
import { PAGES } from './pages';
import { excerptPieces, searchHelp } from './search-help';
import { MANUAL_SECTIONS } from './sections';

it('finds a setting first by its label, its key or its flag', () => {
  const firsts = ['zipf exponent', 'zipf_exponent', '--zipf-exponent'].map((query) => searchHelp(query)[0].place);
  expect(firsts.map(({ topic }) => topic?.setting.key)).toEqual(Array(3).fill('zipf_exponent'));
});

it('ranks a section that is headed by a word above those that only use it', () => {
  const [first, ...others] = searchHelp('glossary');
  expect(first.place).toEqual({ view: 'page', file: 'architecture.md', anchor: 'glossary' });
  expect(others).not.toEqual([]);
});

it('finds nothing for no words, or for a word that the manual lacks', () => {
  expect(['', ' (* ', 'subjects xylophone'].map(searchHelp)).toEqual([[], [], []]);
});

it('has a section for each heading, and none for a comment in a block of code', () => {
  for (const page of PAGES.filter(({ file }) => file !== 'settings.md')) {
    let isCode = false;
    const headings = page.text.split(/\r?\n/).filter((line) => {
      if (line.trimStart().startsWith('```')) isCode = !isCode;
      return !isCode && /^##+ /.test(line);
    });
    const anchors = MANUAL_SECTIONS.filter((section) => section.page === page).map(({ anchor }) => anchor);
    expect(anchors, page.file).toEqual([undefined, ...headings.map((line) => anchorOf(line.replace(/^#+ /, '')))]);
  }
});

it('cuts an excerpt at spaces around the first match, and marks the words that match', () => {
  const pieces = excerptPieces(`${'before '.repeat(40)}Probes test${' after'.repeat(60)}`, 'probe tests');
  expect(pieces).toEqual([
    expect.stringMatching(/^… (before )+$/),
    'Probes',
    ' ',
    'test',
    expect.stringMatching(/^( after)+ …$/),
  ]);
});

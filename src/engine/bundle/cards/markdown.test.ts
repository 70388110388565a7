import { compiler } from 'markdown-to-jsx/html';
import { expect, it } from 'vitest';
import { markdownTable } from './markdown';

it('a Markdown renderer finds each cell of a table whole, whatever pipes and line breaks it holds', () => {
  const html = compiler(
    markdownTable(
      ['Rule | form', 'Meaning'],
      [
        ['1 2 | 3', 'one\nrow'],
        ['`a || b`', 'last'],
      ],
    ),
  );
  const cells = Array.from(html.matchAll(/<t[hd]>(.*?)<\/t[hd]>/g), ([, cell]) => cell);
  expect(cells).toEqual(['Rule | form', 'Meaning', '1 2 | 3', 'one row', '<code>a || b</code>', 'last']);
});

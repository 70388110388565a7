import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import Papa from 'papaparse';

/** The text of the file that an item of a chart's menu saves. */
export async function fromChart(designer, page, title, item) {
  await designer.chart(title).scrollIntoViewIfNeeded();
  await expect(designer.chart(title)).toHaveAttribute('aria-busy', 'false');
  await designer.button(`Options for ${title}`).click();
  return readFileSync(await designer.downloaded(() => page.getByRole('menuitem', { name: item }).click()), 'utf8');
}

export const rowsOf = (csv) => Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

import { expect } from './designer';

export const TINY = { layers: 1, width: 32, heads: 2, batch_size: 24, learning_rate: 0.01 };

/** Gives the verdict's place. */
export async function openTrial(page, designer, design) {
  await designer.open('design.json', JSON.stringify(design));
  await expect(designer.notice()).toContainText('Opened');
  await designer.button('Dismiss').click();
  await page.getByRole('tab', { name: 'Trial' }).click();
  return page.getByRole('status', { name: 'Verdict' });
}

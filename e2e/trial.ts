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

/** Presses Train, and waits until the trial with that number has ended. */
export async function trainTrial(page, designer, number, timeout = 100_000) {
  await designer.button('Train').click();
  await expect(page.getByRole('heading', { name: new RegExp(`^Trial ${number}\\b`) })).toBeVisible();
  await expect(designer.button('Save trial')).toBeVisible({ timeout });
}

/** Saves an item of the menu Save trial, and gives the file's path. */
export async function savedFromTrial(page, designer, item) {
  await designer.button('Save trial').click();
  return designer.downloaded(() => page.getByRole('menuitem', { name: new RegExp(`^${item}`) }).click());
}

/** Reads the entries of the browser's store of trials by their keys, after adding some. */
export function storedTrials(page, added = {}) {
  return page.evaluate(async (entries) => {
    const done = (request) =>
      new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
    const opening = indexedDB.open('tokenloom');
    opening.onupgradeneeded = () => opening.result.createObjectStore('trials');
    const database = await done(opening);
    const store = database.transaction('trials', 'readwrite').objectStore('trials');
    for (const [key, entry] of Object.entries(entries)) store.put(entry, key);
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
    database.close();
    return Object.fromEntries(keys.map((key, place) => [key, values[place]]));
  }, added);
}

export async function expectStoredCount(page, count) {
  await expect.poll(async () => Object.keys(await storedTrials(page)).length).toBe(count);
}

export async function reloadToTrials(page) {
  await page.reload();
  await page.getByRole('tab', { name: 'Trial' }).click();
}

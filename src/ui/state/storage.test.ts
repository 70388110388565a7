// @vitest-environment happy-dom
/** The stores that outlast a visit. */
import { afterEach, describe, expect, it, vi } from 'vitest';
import { openDesign } from '../../engine/design/design';

/** The stores as a new visit finds them. */
async function visit({ inNewTab = false } = {}) {
  vi.resetModules();
  if (inNewTab) sessionStorage.clear();
  const stores = {
    ...(await import('./design')),
    ...(await import('./kept-designs')),
    ...(await import('./notices')),
    ...(await import('./saved-draft')),
    ...(await import('./sharing')),
    ...(await import('./trust')),
    ...(await import('./welcome')),
  };
  stores.keepDraft();
  return { ...stores, draft: () => stores.useDraft.getState().draft, kept: () => stores.useKept.getState().designs };
}

function fillStorage() {
  const setItem = () => {
    throw new DOMException('Full', 'QuotaExceededError');
  };
  vi.stubGlobal('localStorage', { getItem: () => null, setItem });
}

afterEach(() => {
  vi.unstubAllGlobals();
  localStorage.clear();
  sessionStorage.clear();
});

describe('the draft', () => {
  it('comes back, with nothing to undo', async () => {
    (await visit()).setSetting('subjects', 77);
    const { draft, undo } = await visit();
    undo();
    expect(draft().subjects).toBe(77);
  });

  it("moves another tab's work to the list before writing over it", async () => {
    const [first, second] = [await visit(), await visit({ inNewTab: true })];
    first.setSetting('subjects', 77);
    second.setSetting('subjects', 88);
    expect(second.kept()).toMatchObject([{ name: 'From another tab', draft: { subjects: 77 } }]);
  });

  it('survives damaged storage, and says once that full storage keeps nothing', async () => {
    localStorage.setItem('tokenloom.draft', '{"draft":');
    const { setSetting, draft, useNotice, dismissNotice } = await visit();
    fillStorage();
    setSetting('subjects', 77);
    expect(useNotice.getState().notice.title).toMatch(/not keeping/);
    dismissNotice();
    setSetting('subjects', 88);
    expect([draft().subjects, useNotice.getState().notice]).toEqual([88, undefined]);
  });
});

describe('named designs', () => {
  it('come back until they are removed, past an entry that cannot be read', async () => {
    const first = await visit();
    first.keep('Mine', { ...first.draft(), subjects: 77 });
    localStorage.setItem('tokenloom.design.broken', '[');
    const { kept, remove } = await visit();
    expect(kept()).toMatchObject([{ name: 'Mine', draft: { subjects: 77 } }]);
    remove(kept()[0]);
    expect([kept(), localStorage.getItem('tokenloom.design.broken')]).toEqual([[], '[']);
  });

  it('get no preset and no second copy from a rescue', async () => {
    const { rescue, draft, kept } = await visit();
    for (const one of [draft(), { ...draft(), seed: 9 }, { ...draft(), seed: 9 }]) rescue('Rescued', one);
    expect(kept()).toMatchObject([{ draft: { seed: 9 } }]);
  });
});

it('opens a link once, and keeps the work that it replaces', async () => {
  const { followLinks, setSetting, draft, kept, useNotice } = await visit();
  const { fragmentOf } = await import('../../engine/design/link');
  setSetting('subjects', 77);
  history.replaceState(null, '', await fragmentOf(openDesign({ subjects: 88 }).design));
  followLinks();
  await new Promise((resolve) => useNotice.subscribe(resolve));
  expect([draft().subjects, kept()[0].draft.subjects, location.hash]).toEqual([88, 77, '']);
});

it('runs code only once it is trusted, and remembers that', async () => {
  const { design } = openDesign({ generator: 'custom', code: '() => [1, 2]' });
  const first = await visit();
  expect(first.mayRun(design)).toBe(false);
  first.trust(design.code);
  for (let typed = 1; typed < 50; typed++) first.trust('x'.repeat(typed), 'x'.repeat(typed - 1));
  const { mayRun } = await visit();
  expect([mayRun(design), mayRun({ ...design, code: '() => [3]' })]).toEqual([true, false]);
});

it('welcomes until the welcome is dismissed', async () => {
  await visit();
  const { useWelcome, dismissWelcome } = await visit();
  expect(useWelcome.getState().isShown).toBe(true);
  dismissWelcome();
  expect((await visit({ inNewTab: true })).useWelcome.getState().isShown).toBe(false);
});

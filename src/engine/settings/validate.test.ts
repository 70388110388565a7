import { expect, it } from 'vitest';
import { openDesign, SCHEMAS } from '../design/design';
import { problemsOf } from '../testing/bundle';

it('says in one sentence what is wrong inside a list', () => {
  expect(problemsOf(() => openDesign({ edits: [[]] }))[0].cause).toBe('In edit 1: this list is not a group of keys.');
});

it("never shows a sentence of the validation library's own", () => {
  const junk = [[[]], [3], [null], { a: [] }, [{ name: [] }], [{ overrides: 3 }], [[[]]], -1, 'x', true];
  const causes = Object.entries(SCHEMAS).flatMap(([kind, { shape }]) =>
    Object.keys(shape).flatMap((key) => junk.flatMap((value) => problemsOf(() => openDesign({ kind, [key]: value })))),
  );
  expect(new Set(causes.map(({ cause }) => cause)).size).toBeGreaterThan(30);
  expect(causes.filter(({ cause }) => /Invalid |Too (big|small)|expected/.test(cause))).toEqual([]);
});

/** Guards against a property test that passes only because its random cases never reach one of its assertions. */
import { expect, onTestFinished } from 'vitest';

/** Gives a function that notes the outcome of a case. The running test fails unless each outcome has occurred. */
export function expectOutcomes(...expected) {
  const seen = new Set();
  onTestFinished(({ task }) => {
    if (task.result?.state !== 'fail')
      expect([...seen].sort(), 'The outcomes that occurred').toEqual(expected.toSorted());
  });
  return (outcome) => void seen.add(outcome);
}

/** Gives the list back, and fails if it is empty, so that a loop of assertions over it runs at least once. */
export function nonEmpty(list) {
  expect(list.length, 'The length of a list whose items are checked').toBeGreaterThan(0);
  return list;
}

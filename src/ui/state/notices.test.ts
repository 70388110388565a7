import { expect, it, vi } from 'vitest';
import { notify, useNotice } from './notices';

it('lets a success fade, but no error, not even one that follows it', () => {
  vi.useFakeTimers();
  notify('success', 'Saved');
  vi.runAllTimers();
  expect(useNotice.getState().notice).toBeUndefined();
  notify('success', 'Saved');
  notify('error', 'Failed');
  vi.runAllTimers();
  expect(useNotice.getState().notice.title).toBe('Failed');
});

// @vitest-environment happy-dom
/** The work that the page leaves out while a setting keeps changing. The clock is a fake one. */
import { act, createElement, useRef } from 'react';
import { createRoot } from 'react-dom/client';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import '../testing/workers';
import { useOneTurn } from '../charts/turns';
import { editSetting } from './design';
import { useStale } from './stale';

vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);

const page = document.createElement('div');
let root: ReturnType<typeof createRoot>;
const show = (component, props) => act(() => root.render(createElement(component, props)));
const wait = (milliseconds) => act(() => void vi.advanceTimersByTime(milliseconds));

beforeEach(() => {
  vi.useFakeTimers();
  root = createRoot(page);
});
afterEach(() => {
  act(() => root.unmount());
  vi.useRealTimers();
});

const Preview = ({ isCurrent, answer }) => (useStale(isCurrent, answer) ? 'dim' : 'clear');

it('does not dim a preview that stays one step behind', () => {
  for (let answer = 0; answer < 10; answer++) {
    show(Preview, { isCurrent: false, answer });
    wait(100);
    expect(page.textContent).toBe('clear');
  }
});

it('dims a preview that has stalled, until it has caught up', () => {
  show(Preview, { isCurrent: false, answer: 0 });
  wait(1000);
  expect(page.textContent).toBe('dim');
  show(Preview, { isCurrent: false, answer: 1 });
  expect(page.textContent).toBe('dim');
  show(Preview, { isCurrent: true, answer: 2 });
  expect(page.textContent).toBe('clear');
  show(Preview, { isCurrent: false, answer: 2 });
  expect(page.textContent).toBe('clear');
});

it('draws a chart that is off the screen only once the design rests, even if no new chart has come', () => {
  const draw = vi.fn();
  show(() => {
    const ref = useRef(null);
    useOneTurn(draw, ref);
    return createElement('figure', { ref });
  });
  for (let seed = 1; seed <= 10; seed++) {
    editSetting('seed', seed);
    wait(100);
  }
  expect(draw).not.toHaveBeenCalled();
  wait(1000);
  expect(draw).toHaveBeenCalledOnce();
});

/**
 * Draws charts one after another, since drawing all at once would block the page for over 100 ms. Those on screen come
 * first. The others wait until the design has stopped changing, or until they are scrolled to.
 */
import { type RefObject, useEffect, useState } from 'react';
import { flushSync } from 'react-dom';

const REST_MILLISECONDS = 300;
const TASK_MILLISECONDS = 5;

const waiting = new Map<Element, () => void>();
const onScreen = new Set<Element>();
let lastChange = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

function drawNext(): void {
  const started = performance.now();
  const untilRested = lastChange + REST_MILLISECONDS - started;
  const all = [...waiting];
  const visible = all.filter(([element]) => onScreen.has(element));
  const due = visible.length === 0 && untilRested <= 0 ? all : visible;
  for (const [element, draw] of due) {
    waiting.delete(element);
    flushSync(draw);
    if (performance.now() - started > TASK_MILLISECONDS) break;
  }
  if (waiting.size > 0) drawAfter(due.length > 0 ? 0 : untilRested);
}

function drawAfter(milliseconds: number): void {
  clearTimeout(timer);
  timer = setTimeout(drawNext, milliseconds);
}

const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (isIntersecting) onScreen.add(target);
    else onScreen.delete(target);
  }
  drawAfter(0);
});

/** The value as of the element's last turn; undefined before its first. */
export function useInTurn<Value>(value: Value, ref: RefObject<Element | null>): Value | undefined {
  const [drawn, setDrawn] = useState<Value>();
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    observer.observe(element);
    return () => {
      observer.unobserve(element);
      onScreen.delete(element);
      waiting.delete(element);
    };
  }, [ref]);
  useEffect(() => {
    if (!ref.current) return;
    waiting.set(ref.current, () => setDrawn(value));
    lastChange = performance.now();
    drawAfter(0);
  }, [value, ref]);
  return drawn;
}

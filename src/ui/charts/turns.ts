/**
 * Draws charts one after another, since drawing all at once would block the page for over 100 ms. Those on screen come
 * first. The others wait until the design has stopped changing, or until they are scrolled to.
 *
 * Even one chart takes Recharts over 50 ms to mount, so a new chart gets its parts over several turns.
 */
import { createContext, type RefObject, useCallback, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { useDraft } from '../state/design';

const REST_MILLISECONDS = 300;
const TASK_MILLISECONDS = 5;

/** The turn of a new chart, counted from 1, in which it gets each part. The first mounts its empty canvas. */
export const TURN_OF = { xAxis: 2, yAxis: 3, tooltip: 4 } as const;
const ALL_TURNS = TURN_OF.tooltip;

/** How many turns the surrounding chart has had, up to that of its last part. */
export const TurnsContext = createContext<number>(ALL_TURNS);

/** For each chart that is not up to date, the function that takes its turn and says whether it then is. */
const waiting = new Map<Element, () => boolean>();
const onScreen = new Set<Element>();
let lastChange = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

// The charts of a changed design come later, and those off the screen must not hold them up meanwhile.
useDraft.subscribe(() => {
  lastChange = performance.now();
});

function drawNext(): void {
  const started = performance.now();
  const untilRested = lastChange + REST_MILLISECONDS - started;
  const all = [...waiting];
  const visible = all.filter(([element]) => onScreen.has(element));
  const due = visible.length === 0 && untilRested <= 0 ? all : visible;
  for (const [element, draw] of due) {
    if (flushSync(draw)) waiting.delete(element);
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

interface InTurn<Value> {
  /** The value as of the element's last turn; undefined before its first. */
  readonly drawn?: Value;
  readonly turns: number;
  readonly isCurrent: boolean;
}

/** Queues the element whenever `draw` changes. That function says whether the element is then up to date. */
function useQueued(draw: () => boolean, ref: RefObject<Element | null>): void {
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
    waiting.set(ref.current, draw);
    lastChange = performance.now();
    drawAfter(0);
  }, [draw, ref]);
}

export function useOneTurn(onTurn: () => void, ref: RefObject<Element | null>): void {
  const draw = useCallback(() => {
    onTurn();
    return true;
  }, [onTurn]);
  useQueued(draw, ref);
}

export function useInTurn<Value>(value: Value, ref: RefObject<Element | null>): InTurn<Value> {
  const [drawn, setDrawn] = useState<Value>();
  const [turns, setTurns] = useState(0);
  const taken = useRef(0);
  const draw = useCallback(() => {
    taken.current = Math.min(ALL_TURNS, taken.current + 1);
    setTurns(taken.current);
    setDrawn(value);
    return taken.current === ALL_TURNS;
  }, [value]);
  useQueued(draw, ref);
  return { drawn, turns, isCurrent: drawn === value && turns === ALL_TURNS };
}

/** Chooses which positions of a long row to show, so that the spans of interest fit. */
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import type { Span } from '../../engine/sequences/pictures';

/** A long span keeps this many positions at each end, whatever else is left out. */
const KEPT_AT_ENDS = 2;

/** One cell stands for each stretch that is left out. A single position takes no more room than that, so it stays. */
function cellsOf(kept: readonly boolean[]): Span[] {
  const starts = indexesUpTo(kept.length).filter((position) => kept[position] || kept[position - 1] !== false);
  return starts.map((start, place) => [start, starts[place + 1] ?? kept.length]);
}

/**
 * A row in at most `room` cells: the spans, and as much around them as fits. A cell is one position or a gap.
 * Where even the spans do not fit, there are more cells.
 */
export function excerptOf(length: number, spans: readonly Span[], room: number): Span[] {
  let kept = Array<boolean>(length).fill(false);
  for (const [start, end] of spans)
    kept.fill(true, start, Math.min(end, start + KEPT_AT_ENDS)).fill(true, Math.max(start, end - KEPT_AT_ENDS), end);
  for (;;) {
    const wider = kept.map(
      (isKept, position, all) => isKept || all[position - 1] === true || all[position + 1] === true,
    );
    if (!kept.includes(false) || cellsOf(wider).length > room) return cellsOf(kept);
    kept = wider;
  }
}

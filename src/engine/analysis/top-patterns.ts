/**
 * The ten commonest 3-grams, in bounded memory. Random data has nearly as many different 3-grams as tokens, so they
 * cannot all be kept. A first pass counts them in a sketch, whose cells can only overcount; a second pass counts
 * exactly those in the fullest cells.
 */
import { mix } from '../random/hash';
import type { Batch } from '../sequences/batch';

export interface TopPattern {
  readonly pattern: readonly number[];
  readonly count: number;
}

export interface TopPatterns {
  /** Ties are in order of first occurrence. The counts are always true. */
  readonly patterns: readonly TopPattern[];
  /** False if a 3-gram that was not counted might be as common as the last listed. */
  readonly exact: boolean;
}

const LISTED = 10;
const SATURATED = 255;

export interface PatternBudget {
  readonly sketchCells: number;
  /** The most cells, and the most 3-grams, that the second pass follows. */
  readonly followedCells: number;
  readonly followedPatterns: number;
}

export function budgetFor(tokens: number): PatternBudget {
  let sketchCells = 1024;
  while (sketchCells < 8 * tokens && sketchCells < 134_217_728) sketchCells *= 2;
  return { sketchCells, followedCells: 3_000_000, followedPatterns: 8_000_000 };
}

function hashOf(tokens: Int32Array, place: number): number {
  const sum = Math.imul(tokens[place], 0x9e3779b1) + Math.imul(tokens[place + 1], 0x85ebca77);
  return mix(mix(sum | 0) + tokens[place + 2]);
}

/** Exact counts of 3-grams in order of first occurrence, in typed arrays because a Map would need a string for each. */
class PatternCounts {
  size = 0;
  overflowed = false;
  private keys = new Int32Array(3 * 1024);
  private counts = new Uint32Array(1024);
  private slots = new Int32Array(2048);

  constructor(private readonly capacity: number) {}

  add(tokens: Int32Array, place: number): void {
    const slot = this.slotOf(tokens, place);
    if (this.slots[slot] > 0) this.counts[this.slots[slot] - 1]++;
    else if (this.size === this.capacity) this.overflowed = true;
    else {
      for (let part = 0; part < 3; part++) this.keys[3 * this.size + part] = tokens[place + part];
      this.counts[this.size] = 1;
      this.slots[slot] = ++this.size;
      if (this.size === this.counts.length) this.grow();
    }
  }

  top(): TopPattern[] {
    const best: number[] = [];
    for (let entry = 0; entry < this.size; entry++) {
      if (best.length === LISTED && this.counts[entry] <= this.counts[best[LISTED - 1]]) continue;
      best.splice(best.findLastIndex((other) => this.counts[other] >= this.counts[entry]) + 1, 0, entry);
      best.length = Math.min(best.length, LISTED);
    }
    return best.map((entry) => ({
      pattern: Array.from(this.keys.subarray(3 * entry, 3 * entry + 3)),
      count: this.counts[entry],
    }));
  }

  private slotOf(tokens: Int32Array, place: number): number {
    const { keys, slots } = this;
    // Mixed again, because the patterns that get here were picked by the low bits of their hash.
    for (let slot = mix(hashOf(tokens, place)); ; slot++) {
      slot &= slots.length - 1;
      const key = 3 * (slots[slot] - 1);
      if (key < 0) return slot;
      if (keys[key] === tokens[place] && keys[key + 1] === tokens[place + 1] && keys[key + 2] === tokens[place + 2])
        return slot;
    }
  }

  private grow(): void {
    const { keys, counts, size } = this;
    this.keys = new Int32Array(12 * size);
    this.keys.set(keys);
    this.counts = new Uint32Array(4 * size);
    this.counts.set(counts);
    this.slots = new Int32Array(8 * size);
    for (let entry = 0; entry < size; entry++) this.slots[this.slotOf(keys, 3 * entry)] = entry + 1;
  }
}

export class PatternFinder {
  private readonly sketch: Uint8Array;
  private readonly counts: PatternCounts;
  private threshold = 0;
  private singles = 0;

  constructor(private readonly budget: PatternBudget) {
    this.sketch = new Uint8Array(budget.sketchCells);
    this.counts = new PatternCounts(budget.followedPatterns);
  }

  firstPass({ tokens, starts, rows }: Batch): void {
    const { sketch } = this;
    const mask = sketch.length - 1;
    for (let row = 0; row < rows; row++) {
      for (let place = starts[row], last = starts[row + 1] - 3; place <= last; place++) {
        const cell = hashOf(tokens, place) & mask;
        const count = sketch[cell] + 1;
        sketch[cell] = count - (count >> 8);
      }
    }
  }

  secondPass({ tokens, starts, rows }: Batch): void {
    this.threshold ||= this.lowestAffordableThreshold();
    const { sketch, threshold } = this;
    const mask = sketch.length - 1;
    for (let row = 0; row < rows; row++) {
      for (let place = starts[row], last = starts[row + 1] - 3; place <= last; place++) {
        const count = sketch[hashOf(tokens, place) & mask];
        // A cell of 1 is a 3-gram that occurs once. Only the first few of those can be listed.
        if (count >= threshold || (count === 1 && this.singles++ < LISTED)) this.counts.add(tokens, place);
      }
    }
  }

  result(): TopPatterns {
    const patterns = this.counts.top();
    const isComplete = this.threshold <= 2 || (patterns[LISTED - 1]?.count ?? 0) >= this.threshold;
    return { patterns, exact: isComplete && !this.counts.overflowed };
  }

  private lowestAffordableThreshold(): number {
    const { sketch } = this;
    const cellsWith = new Int32Array(SATURATED + 1);
    for (let cell = 0; cell < sketch.length; cell++) cellsWith[sketch[cell]]++;
    let threshold = SATURATED;
    let followed = cellsWith[SATURATED];
    while (threshold > 2 && (followed === 0 || followed + cellsWith[threshold - 1] <= this.budget.followedCells)) {
      followed += cellsWith[--threshold];
    }
    return threshold;
  }
}

/**
 * The ten commonest 3-grams, in bounded memory. Random data has nearly as many different 3-grams as tokens, so they
 * cannot all be kept. A first pass counts them in a sketch, whose cells can only overcount; a second pass counts
 * exactly those in the fullest cells.
 */
import { mix } from '../random/hash';
import type { Batch } from '../rows/batch';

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

function powerOfTwoFrom(least: number): number {
  let power = 1024;
  while (power < least) power *= 2;
  return power;
}

export function budgetFor(tokens: number): PatternBudget {
  const sketchCells = powerOfTwoFrom(Math.min(8 * tokens, 134_217_728));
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
  private readonly keys: Int32Array;
  private readonly counts: Uint32Array;
  /** In pairs: an entry's number from 1, and its hash, which spares most looks at the keys. */
  private readonly slots: Int32Array;
  private hashes = new Int32Array(0);
  /** Only there so that the reads that warm the cache are not optimised away. */
  warmed = 0;

  constructor(private readonly capacity: number) {
    this.keys = new Int32Array(3 * capacity);
    this.counts = new Uint32Array(capacity);
    this.slots = new Int32Array(2 * powerOfTwoFrom(1.5 * capacity));
  }

  /** Counts the 3-grams that start at some places. */
  add(tokens: Int32Array, places: Int32Array): void {
    if (this.hashes.length < places.length) this.hashes = new Int32Array(2 * places.length);
    const { hashes, slots } = this;
    const mask = slots.length - 2;
    // Mixed again, because the patterns that get here were picked by the low bits of their hash.
    for (let gram = 0; gram < places.length; gram++) hashes[gram] = mix(hashOf(tokens, places[gram]));
    for (let gram = 0; gram < places.length; gram++) this.warmed ^= slots[hashes[gram] & mask];
    for (let gram = 0; gram < places.length; gram++) this.addOne(tokens, places[gram], hashes[gram]);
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

  private addOne(tokens: Int32Array, place: number, hash: number): void {
    const { keys, slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot] > 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== hash) continue;
      const key = 3 * (slots[slot] - 1);
      if (keys[key] === tokens[place] && keys[key + 1] === tokens[place + 1] && keys[key + 2] === tokens[place + 2]) {
        this.counts[slots[slot] - 1]++;
        return;
      }
    }
    if (this.size === this.capacity) {
      this.overflowed = true;
      return;
    }
    for (let part = 0; part < 3; part++) keys[3 * this.size + part] = tokens[place + part];
    this.counts[this.size] = 1;
    slots[slot] = ++this.size;
    slots[slot + 1] = hash;
  }
}

export class PatternFinder {
  private readonly sketch: Uint8Array;
  private counts: PatternCounts | undefined;
  private cells = new Int32Array(0);
  private threshold = 0;
  private singles = 0;
  private grams = 0;

  constructor(private readonly budget: PatternBudget) {
    this.sketch = new Uint8Array(budget.sketchCells);
  }

  firstPass(batch: Batch): void {
    const { sketch } = this;
    const cells = this.cellsOf(batch);
    this.grams += cells.length;
    for (let gram = 0; gram < cells.length; gram++) {
      const count = sketch[cells[gram]] + 1;
      sketch[cells[gram]] = count - (count >> 8);
    }
  }

  secondPass(batch: Batch): void {
    this.counts ??= this.startCounting();
    const { sketch, threshold } = this;
    const { tokens, starts, rows } = batch;
    const counts = this.cellsOf(batch);
    for (let gram = 0; gram < counts.length; gram++) counts[gram] = sketch[counts[gram]];
    // The places to follow overwrite the counts that have been read.
    let followed = 0;
    for (let row = 0, gram = 0; row < rows; row++) {
      for (let place = starts[row], last = starts[row + 1] - 3; place <= last; place++) {
        const count = counts[gram++];
        // A cell of 1 is a 3-gram that occurs once. Only the first few of those can be listed.
        if (count >= threshold || (count === 1 && this.singles++ < LISTED)) counts[followed++] = place;
      }
    }
    this.counts.add(tokens, counts.subarray(0, followed));
  }

  /**
   * The sketch's cell for each 3-gram. Nearly every visit to the sketch misses the cache, and only a loop that does
   * nothing else lets the processor wait for many misses at once.
   */
  private cellsOf({ tokens, starts, rows, tokenCount }: Batch): Int32Array {
    if (this.cells.length < tokenCount) this.cells = new Int32Array(2 * tokenCount);
    const { cells } = this;
    const mask = this.sketch.length - 1;
    let grams = 0;
    for (let row = 0; row < rows; row++) {
      for (let place = starts[row], last = starts[row + 1] - 3; place <= last; place++) {
        cells[grams++] = hashOf(tokens, place) & mask;
      }
    }
    return cells.subarray(0, grams);
  }

  result(): TopPatterns {
    const patterns = this.counts?.top() ?? [];
    const isComplete = this.threshold <= 2 || (patterns[LISTED - 1]?.count ?? 0) >= this.threshold;
    return { patterns, exact: isComplete && !this.counts?.overflowed };
  }

  /** Follows the fullest cells that the budget allows. */
  private startCounting(): PatternCounts {
    const { sketch } = this;
    const cellsWith = new Int32Array(SATURATED + 1);
    for (let cell = 0; cell < sketch.length; cell++) cellsWith[sketch[cell]]++;
    let threshold = SATURATED;
    let followed = cellsWith[SATURATED];
    while (threshold > 2 && (followed === 0 || followed + cellsWith[threshold - 1] <= this.budget.followedCells)) {
      followed += cellsWith[--threshold];
    }
    this.threshold = threshold;
    // A cell holds at most as many different 3-grams as its count, unless it is saturated.
    const most = cellsWith.reduce((sum, cells, count) => sum + (count >= threshold ? cells * count : 0), LISTED);
    return new PatternCounts(Math.min(this.budget.followedPatterns, cellsWith[SATURATED] > 0 ? this.grams : most));
  }
}

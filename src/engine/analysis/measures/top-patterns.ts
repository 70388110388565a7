/**
 * The ten commonest 3-grams, in bounded memory. Random data has nearly as many different 3-grams as tokens, so they
 * cannot all be kept. A first pass finds the frequent hashes; a second pass counts exactly the 3-grams that have those.
 */
import { sumOf } from '../../arithmetic/sum';
import { gramKeys } from '../../kernels/kernels';
import { mix } from '../../random/hash';
import type { Batch, Batches } from '../../rows/batch';
import { type KeyBudget, KeyCounter } from './frequent-keys';

export interface TopPattern {
  readonly pattern: readonly number[];
  readonly count: number;
}

export interface TopPatterns {
  /** The patterns, the commonest first and ties in order of first occurrence. The counts are always true. */
  readonly patterns: readonly TopPattern[];
  /** False if a 3-gram that was not counted might be as common as the last listed. */
  readonly exact: boolean;
}

const LISTED = 10;
/**
 * How many of the first keys are always counted. If fewer than ten 3-grams repeat, the list is filled up from these.
 */
const FIRST_KEYS = 2 * LISTED;
/** A hash that is less than half as common as the one of this rank is not counted in the second pass. */
const SAFE_RANK = 100;
const MAX_COUNTED_PATTERNS = 8_000_000;

function powerOfTwoFrom(least: number): number {
  let power = 1;
  while (power < least) power *= 2;
  return power;
}

/**
 * The memory to use for about this many tokens. It allows for an estimate that is a few times too low, since memory
 * that is never touched costs nothing.
 */
export function budgetFor(tokens: number): KeyBudget {
  return {
    partitions: powerOfTwoFrom(Math.min(4096, tokens / 8192)),
    pooledKeys: Math.min(32_000_000, Math.ceil(16 * tokens)),
    keptKeys: 2_000_000,
  };
}

export function gramHashOf(tokens: Int32Array, place: number): number {
  const sum = Math.imul(tokens[place], 0x9e3779b1) + Math.imul(tokens[place + 1], 0x85ebca77);
  return mix(mix(sum | 0) + tokens[place + 2]);
}

/** Exact counts of 3-grams in order of first occurrence, in typed arrays because a Map would need a string for each. */
class PatternCounts {
  size = 0;
  overflowed = false;
  private readonly keys: Int32Array;
  private readonly counts: Uint32Array;
  /**
   * The hash table, with two numbers in each slot: an entry's number from 1, and its hash, which saves most comparisons
   * of keys.
   */
  private readonly slots: Int32Array;

  /** Only the 3-grams whose key is in `counted` get an entry. */
  constructor(
    private readonly counted: ReadonlySet<number>,
    private readonly capacity: number,
  ) {
    this.keys = new Int32Array(3 * capacity);
    this.counts = new Uint32Array(capacity);
    this.slots = new Int32Array(2 * powerOfTwoFrom(1.5 * capacity + 1));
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

  add(tokens: Int32Array, place: number, gramKey: number): void {
    // The key is mixed again, because the patterns that get here were picked by their key.
    const hash = mix(gramKey);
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
    if (!this.counted.has(gramKey)) return;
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

/**
 * Counts the 3-grams of the candidate keys in the second pass. A bitmap that stays in the cache rejects nearly all
 * other keys.
 */
class Candidates {
  readonly counts: PatternCounts;
  private readonly bits: Int32Array;
  private places = new Int32Array(0);

  constructor(
    keys: ReadonlySet<number>,
    /** No 3-gram of another key occurs more often. */
    readonly bound: number,
    patternsPerKey: number,
  ) {
    this.bits = new Int32Array(powerOfTwoFrom(2 * keys.size));
    for (const key of keys) this.bits[(key >>> 5) & (this.bits.length - 1)] |= 1 << key;
    this.counts = new PatternCounts(keys, Math.min(MAX_COUNTED_PATTERNS, Math.ceil(keys.size * patternsPerKey)));
  }

  count({ tokens, starts, rows }: Batch, keysByPlace: Int32Array): void {
    if (this.places.length < keysByPlace.length) this.places = new Int32Array(keysByPlace.length);
    const { bits, counts, places } = this;
    let found = 0;
    // The places are listed without a branch, which the processor would often guess wrong.
    for (let row = 0; row < rows; row++) {
      for (let place = starts[row], last = starts[row + 1] - 3; place <= last; place++) {
        const key = keysByPlace[place];
        places[found] = place;
        found += (bits[(key >>> 5) & (bits.length - 1)] >>> key) & 1;
      }
    }
    for (let one = 0; one < found; one++) counts.add(tokens, places[one], keysByPlace[places[one]]);
  }
}

export class PatternFinder {
  private counter: KeyCounter | undefined;
  private candidates: Candidates | undefined;
  private readonly mask: number;
  private readonly firstKeys = new Set<number>();
  private keys = new Int32Array(0);
  private grams = 0;

  constructor(budget: KeyBudget) {
    this.counter = new KeyCounter(budget);
    this.mask = this.counter.mask;
  }

  firstPass(batch: Batch): void {
    const { starts, rows } = batch;
    const { firstKeys } = this;
    const keys = this.keysOf(batch);
    for (let row = 0; row < rows; row++) {
      const [start, end] = [starts[row], starts[row + 1] - 2];
      for (let place = start; place < end && firstKeys.size < FIRST_KEYS; place++) firstKeys.add(keys[place]);
      this.counter?.add(keys, start, end);
      this.grams += Math.max(0, end - start);
    }
  }

  secondPass(batch: Batch): void {
    if (this.counter) this.candidates = this.candidatesOf(this.counter);
    this.counter = undefined;
    this.candidates?.count(batch, this.keysOf(batch));
  }

  result(): TopPatterns {
    if (!this.candidates) return { patterns: [], exact: true };
    const { counts, bound } = this.candidates;
    const patterns = counts.top();
    const isComplete = bound <= 1 || (patterns[LISTED - 1]?.count ?? 0) > bound;
    return { patterns, exact: isComplete && !counts.overflowed };
  }

  /** The key of the 3-gram at each place, even if that runs into the next row. */
  private keysOf({ tokens, tokenCount }: Batch): Int32Array {
    if (this.keys.length < tokenCount) this.keys = new Int32Array(2 * tokenCount);
    const { keys, mask } = this;
    if (gramKeys(keys, tokens.subarray(0, tokenCount), mask)) return keys;
    for (let place = 0; place < tokenCount - 2; place++) keys[place] = gramHashOf(tokens, place) & mask;
    return keys;
  }

  private candidatesOf(counter: KeyCounter): Candidates {
    const { kept, error } = counter.finish();
    const all = new Uint32Array(sumOf(kept, ({ keys }) => keys.length));
    kept.reduce((place, { counts }) => {
      all.set(counts, place);
      return place + counts.length;
    }, 0);
    const half = Math.floor((all.sort().at(-SAFE_RANK) ?? 0) / 2);
    const passedOver = half > 4 * error ? half : 0;
    const candidates = new Set(this.firstKeys);
    for (const { keys, counts } of kept)
      for (const [place, key] of keys.entries()) if (counts[place] > passedOver) candidates.add(key);
    // A key is often frequent because two 3-grams share it, and the more there are, the more share each.
    return new Candidates(candidates, passedOver + error, 3 + (2 * this.grams) / ((this.mask >>> 0) + 1));
  }
}

/**
 * Finds the top patterns. `batches` is called twice, and must give the same rows both times. `tokens` is roughly how
 * many tokens the rows have.
 */
export async function topPatterns(batches: () => Batches, tokens: number): Promise<TopPatterns> {
  const finder = new PatternFinder(budgetFor(tokens));
  for await (const batch of batches()) finder.firstPass(batch);
  for await (const batch of batches()) finder.secondPass(batch);
  return finder.result();
}

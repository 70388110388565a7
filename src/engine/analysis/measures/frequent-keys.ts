/**
 * Which 32-bit keys of a long stream are frequent, in bounded memory. A table with a cell for each key would miss the
 * cache on every visit. So keys wait in a pool, sorted into partitions by their high bits, and are then counted a
 * partition at a time in a small table. Each time, only a partition's commonest keys are kept.
 *
 * Structured data has few different keys. So the first keys of a stream each take a cell of another small table, where
 * they are counted at once and never wait in the pool.
 */

const CELL_BITS = 20;
const CELL_MASK = (1 << CELL_BITS) - 1;
const BLOCK_KEYS = 256;
/** The table of first keys has a cell for this many keys that may be kept, so that it stays in the cache. */
const KEPT_PER_FIRST_KEY = 32;

export interface KeyBudget {
  /**
   * The number of partitions, which is a power of two up to 2^12. A key is the number of its partition followed by 20
   * more bits.
   */
  readonly partitions: number;
  /** How many keys may wait to be counted. */
  readonly pooledKeys: number;
  readonly keptKeys: number;
}

interface Kept {
  readonly keys: Int32Array;
  /** How often each key has occurred since it was last dropped. */
  readonly counts: Uint32Array;
}

export interface FrequentKeys {
  readonly kept: readonly Kept[];
  /** No key occurs more than this many times beyond its count, which is 0 for one that is not kept. */
  readonly error: number;
}

/** The table in which keys are counted. All counters share it, and it is all zeros between uses. */
let cells: Uint32Array | undefined;

export class KeyCounter {
  /** The bits of a hash that make a key. */
  readonly mask: number;
  private readonly pool: Int32Array;
  /** For each partition, its blocks of the pool. `next` has the next free index in its last block. */
  private readonly blocks: number[][];
  private readonly next: Int32Array;
  private readonly errors: Float64Array;
  private readonly kept: Kept[] = [];
  /** A bit for each cell. Most keys come once, and get no further than this, which is small enough for the cache. */
  private readonly seen = new Int32Array((CELL_MASK + 1) / 32);
  /** Two numbers for each cell: the first key that fell into it, and how often that has occurred. */
  private readonly firsts: Int32Array;
  private used = 0;
  private distinct = new Int32Array(0);

  constructor(private readonly budget: KeyBudget) {
    const { partitions, pooledKeys } = budget;
    this.mask = (partitions * (CELL_MASK + 1) - 1) | 0;
    this.pool = new Int32Array(BLOCK_KEYS * (Math.ceil(pooledKeys / BLOCK_KEYS) + partitions));
    this.blocks = Array.from({ length: partitions }, () => []);
    this.next = new Int32Array(partitions);
    this.errors = new Float64Array(partitions);
    this.firsts = new Int32Array(2 << (31 - Math.clz32(1 + budget.keptKeys / KEPT_PER_FIRST_KEY)));
  }

  add(keys: Int32Array, start = 0, end = keys.length): void {
    const { pool, next, firsts } = this;
    for (let place = start; place < end; place++) {
      const key = keys[place];
      const cell = (key << 1) & (firsts.length - 1);
      if (firsts[cell] === key || firsts[cell + 1] === 0) {
        firsts[cell] = key;
        firsts[cell + 1]++;
        continue;
      }
      const partition = key >>> CELL_BITS;
      const slot = next[partition] % BLOCK_KEYS === 0 ? this.newBlock(partition) : next[partition];
      pool[slot] = key;
      next[partition] = slot + 1;
    }
  }

  finish(): FrequentKeys {
    this.emptyPool();
    return {
      kept: [...this.kept, this.repeatedFirsts()],
      error: this.errors.reduce((most, error) => Math.max(most, error)),
    };
  }

  private repeatedFirsts(): Kept {
    // A count may have passed the largest signed integer.
    const counts = new Uint32Array(this.firsts.buffer).filter((_, place) => place % 2 === 1);
    return {
      keys: this.firsts.filter((_, place) => place % 2 === 0 && counts[place / 2] > 1),
      counts: counts.filter((count) => count > 1),
    };
  }

  private newBlock(partition: number): number {
    if (this.used === this.pool.length) this.emptyPool();
    this.blocks[partition].push(this.used);
    this.used += BLOCK_KEYS;
    return this.used - BLOCK_KEYS;
  }

  private emptyPool(): void {
    cells ??= new Uint32Array(CELL_MASK + 1);
    for (let partition = 0; partition < this.next.length; partition++) {
      this.kept[partition] = this.commonest(partition, cells, this.count(partition, cells));
      this.blocks[partition] = [];
    }
    this.next.fill(0);
    this.used = 0;
  }

  /** Counts a partition's kept and waiting keys in the table, and returns those that it met more than once. */
  private count(partition: number, table: Uint32Array): Int32Array {
    const { pool } = this;
    const blocks = this.blocks[partition];
    const { keys = [], counts = [] } = this.kept[partition] ?? {};
    const most = Math.min(table.length, keys.length + blocks.length * BLOCK_KEYS);
    if (this.distinct.length < most) this.distinct = new Int32Array(2 * most);
    const { distinct } = this;
    let repeated = keys.length;
    distinct.set(keys);
    const seen = this.seen.fill(0);
    for (let place = 0; place < keys.length; place++) {
      const cell = keys[place] & CELL_MASK;
      table[cell] = counts[place];
      seen[cell >> 5] |= 1 << cell;
    }
    for (const start of blocks) {
      const end = start === blocks.at(-1) ? this.next[partition] : start + BLOCK_KEYS;
      for (let slot = start; slot < end; slot++) {
        const cell = pool[slot] & CELL_MASK;
        if ((seen[cell >> 5] & (1 << cell)) === 0) seen[cell >> 5] |= 1 << cell;
        else if (table[cell] > 0) table[cell]++;
        else {
          table[cell] = 2;
          distinct[repeated++] = pool[slot];
        }
      }
    }
    return distinct.subarray(0, repeated);
  }

  /** Drops the rarest keys until the rest fit the budget, and clears the table. */
  private commonest(partition: number, table: Uint32Array, repeated: Int32Array): Kept {
    const countOf = (key: number): number => table[key & CELL_MASK];
    const surplus = repeated.length - Math.ceil(this.budget.keptKeys / this.next.length);
    const dropped = surplus > 0 ? Uint32Array.from(repeated, countOf).sort()[surplus - 1] : 1;
    const keys = repeated.filter((key) => countOf(key) > dropped);
    const counts = Uint32Array.from(keys, countOf);
    this.errors[partition] += dropped;
    for (const key of repeated) table[key & CELL_MASK] = 0;
    return { keys, counts };
  }
}

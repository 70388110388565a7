/** Counts duplicate rows, and rows that two splits share, from a hash of each row. */
import { mix } from '../../random/hash';
import { countLogCount } from '../../random/portable-math';
import type { Batch } from '../../rows/batch';

/** A 64-bit hash of each row. Among ten million rows, the chance that any two collide is 3 in a million. */
export class RowHashes {
  rows = 0;
  private halves = new Int32Array(2048);
  private isSorted = true;

  add({ tokens, starts, rows }: Batch): void {
    if (2 * (this.rows + rows) > this.halves.length) {
      const larger = new Int32Array(4 * (this.rows + rows));
      larger.set(this.halves);
      this.halves = larger;
    }
    for (let row = 0; row < rows; row++) {
      let low = starts[row + 1] - starts[row];
      let high = ~low;
      for (let place = starts[row], end = starts[row + 1]; place < end; place++) {
        low = Math.imul(low ^ tokens[place], 0x9e3779b1);
        low ^= low >>> 15;
        high = Math.imul(high + low, 0x85ebca77);
        high ^= high >>> 13;
      }
      this.halves[2 * this.rows] = mix(low);
      this.halves[2 * this.rows++ + 1] = mix(high);
    }
    this.isSorted = false;
  }

  distinct(): number {
    const hashes = this.sorted();
    let distinct = Math.min(1, hashes.length);
    for (let place = 1; place < hashes.length; place++) if (hashes[place] !== hashes[place - 1]) distinct++;
    return distinct;
  }

  /** The entropy of drawing one of the rows at random, in bits. */
  entropy(): number {
    const hashes = this.sorted();
    let countLogCounts = 0;
    for (let start = 0, end = 1; start < hashes.length; end++) {
      if (hashes[end] === hashes[start]) continue;
      countLogCounts += countLogCount(end - start);
      start = end;
    }
    return (countLogCount(hashes.length) - countLogCounts) / hashes.length;
  }

  /** How many of these rows are also among the other's. */
  countAlsoIn(other: RowHashes): number {
    const theirs = other.sorted();
    let place = 0;
    let shared = 0;
    for (const hash of this.sorted()) {
      while (place < theirs.length && theirs[place] < hash) place++;
      if (theirs[place] === hash) shared++;
    }
    return shared;
  }

  private sorted(): BigUint64Array {
    const hashes = new BigUint64Array(this.halves.buffer, 0, this.rows);
    if (!this.isSorted) hashes.sort();
    this.isSorted = true;
    return hashes;
  }
}

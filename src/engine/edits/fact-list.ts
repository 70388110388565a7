/** A compact list of facts. */
import { blankFact, type Fact, type FactKind } from '../facts/graph/fact';

const FIELDS = 4;

/** Facts in one typed array, since forgetting a relationship can touch millions. */
export class FactList {
  length = 0;
  private fields = new Int32Array(16 * FIELDS);

  add(kind: FactKind, head: number, relationship: number, tail: number): void {
    if ((this.length + 1) * FIELDS > this.fields.length) {
      const larger = new Int32Array(2 * this.fields.length);
      larger.set(this.fields);
      this.fields = larger;
    }
    const start = FIELDS * this.length++;
    this.fields[start] = kind;
    this.fields[start + 1] = head;
    this.fields[start + 2] = relationship;
    this.fields[start + 3] = tail;
  }

  push({ kind, head, relationship, tail }: Fact): void {
    this.add(kind, head, relationship, tail);
  }

  /** Overwrites `fact` with the n-th, and returns it. */
  at(n: number, fact = blankFact()): Fact {
    const start = FIELDS * n;
    fact.kind = this.fields[start] as FactKind;
    fact.head = this.fields[start + 1];
    fact.relationship = this.fields[start + 2];
    fact.tail = this.fields[start + 3];
    return fact;
  }

  /** The facts whose places pass a test. */
  where(keeps: (n: number) => boolean): FactList {
    const kept = new FactList();
    for (let n = 0; n < this.length; n++) if (keeps(n)) kept.push(this.at(n));
    return kept;
  }

  *[Symbol.iterator](): Iterator<Fact> {
    for (let n = 0; n < this.length; n++) yield this.at(n);
  }

  /** The first of some facts, `most` at most. */
  static of(facts: Iterable<Fact>, most = Infinity): FactList {
    const list = new FactList();
    if (most <= 0) return list;
    for (const fact of facts) {
      list.push(fact);
      if (list.length >= most) break;
    }
    return list;
  }
}

/** An edit fact by fact, as editing methods take it: each change with the facts by which it is judged. */
import { type Fact, NONE, OBJECT_NESTED, SUBJECT_NESTED } from '../facts/graph/fact';
import { oncePer } from '../settings/once-per';
import type { EditSet } from './edit-set';
import { FactList } from './fact-list';
import { fateOf } from './groups';
import { rivalTails } from './new-tails';
import { ripplesOfChange, subjectsReached } from './ripples';
import { takesWholeSubjects } from './scope';

/** The most facts of each kind that a case lists. */
const FACTS_PER_CASE = 10;

export interface EditCase {
  /** A taught fact has no old object, so a random other one stands in. */
  readonly before: Fact;
  readonly after: Fact;
  /** Facts of the same relationship with the old object, and with the new one. They are not trained on. */
  readonly neighbours: readonly Fact[];
  readonly likeNew: readonly Fact[];
  /** The controls that have the old object and are trained on. They are listed only if there is no untrained neighbour. */
  readonly trainedNeighbours: readonly Fact[];
  /** The subject's other facts that should survive. Like all below, they are not trained on. */
  readonly ownFacts: readonly Fact[];
  /** Held-out controls. */
  readonly controls: readonly Fact[];
  /** With the answers that follow from the change. */
  readonly ripples: readonly Fact[];
}

/** Forgetting and teaching can touch millions of facts, whose first are a fair sample. */
export function caseCount({ scope, changes, edit }: EditSet): number {
  return scope.mode === 'change' ? changes.after.length : Math.min(changes.after.length, edit.max_probes);
}

const columnOf = ({ kind, relationship }: Fact): number => 3 * relationship + kind;

function trainedTest({ training, world: { design } }: EditSet): (fact: Fact) => boolean {
  const keyOf = (fact: Fact): number => fact.head * 3 * design.relationships + columnOf(fact);
  const trained = new Set<number>();
  for (const { facts, added } of training) if (!added) for (const fact of facts) trained.add(keyOf(fact));
  return (fact) => trained.has(keyOf(fact));
}

/** For each of some facts, untrained ones with its relationship and tail. Each relationship is walked once. */
function sharingTails({ scope }: EditSet, wanted: readonly Fact[], isTrained: (fact: Fact) => boolean): Fact[][] {
  const columns = new Map<number, { sample: Fact; byTail: Map<number, Fact[]> }>();
  for (const fact of wanted) {
    const column = columns.get(columnOf(fact)) ?? { sample: fact, byTail: new Map() };
    columns.set(columnOf(fact), column);
    if (fact.tail !== NONE) column.byTail.set(fact.tail, []);
  }
  for (const { sample, byTail } of columns.values()) {
    let unfilled = byTail.size;
    for (const fact of scope.walk('neighbours', sample.kind, [sample.relationship])) {
      if (unfilled === 0) break;
      const found = byTail.get(fact.tail);
      if (found && found.length < FACTS_PER_CASE && !isTrained(fact) && found.push(fact) === FACTS_PER_CASE) unfilled--;
    }
  }
  return wanted.map((fact) => columns.get(columnOf(fact))?.byTail.get(fact.tail) ?? []);
}

/** Finds the trained controls that have a fact's relationship and tail. No control is an edited fact. */
function trainedSharingTail({ controls }: EditSet): (fact: Fact) => Fact[] {
  const keyOf = (fact: Fact): string => `${columnOf(fact)} ${fact.tail}`;
  const byTail = new Map<string, Fact[]>();
  for (const { trained } of controls) {
    for (const fact of trained) {
      const found = byTail.get(keyOf(fact)) ?? [];
      if (found.length < FACTS_PER_CASE) byTail.set(keyOf(fact), [...found, fact]);
    }
  }
  return (fact) => byTail.get(keyOf(fact)) ?? [];
}

/** For each case, what follows from it, and the relationships that it bears on. */
function impliedBy({ scope, changes }: EditSet, count: number): { ripples: Fact[]; touched: Set<number> }[] {
  const implied = Array.from({ length: count }, (_, place) => {
    const { head, relationship, tail } = changes.after.at(place);
    const nested = scope.mode === 'teach' && tail !== NONE && scope.inGraph(SUBJECT_NESTED, head, relationship);
    return { ripples: nested ? [nested] : [], touched: new Set([relationship]) };
  });
  if (takesWholeSubjects(scope.mode)) return implied;
  for (const [subject, change] of subjectsReached(scope, changes)) {
    if (change >= count) break;
    const { ripples, touched } = implied[change];
    if (ripples.length >= FACTS_PER_CASE) continue;
    for (const [name, fact] of ripplesOfChange(scope, subject, changes.after.at(change).tail)) {
      touched.add(fact.relationship);
      // The new object's own nested fact does not change, so a model has it right without any edit.
      const isNew = scope.inGraph(fact.kind, fact.head, fact.relationship)?.tail !== fact.tail;
      if (isNew && fateOf(name, scope.kind) === 'follows') ripples.push(fact);
    }
  }
  return implied;
}

/** One fact of each list, then the next of each. */
function* inTurn(lists: readonly FactList[]): Generator<Fact> {
  for (let n = 0; lists.some(({ length }) => n < length); n++)
    for (const list of lists) if (n < list.length) yield list.at(n);
}

export const casesOf = oncePer((set: EditSet): EditCase[] => {
  const { scope, changes } = set;
  const count = caseCount(set);
  const isTrained = trainedTest(set);
  const afters = Array.from({ length: count }, (_, place) => changes.after.at(place));
  const befores = afters.map((after, place) => {
    const before = changes.before.at(place);
    return before.tail === after.tail ? { ...before, tail: rivalTails(scope, before, 1)[0] ?? before.tail } : before;
  });
  const sharing = sharingTails(set, [...befores, ...afters], isTrained);
  const trainedLike = trainedSharingTail(set);
  const implied = impliedBy(set, count);
  const controls = FactList.of(inTurn(set.controls.map(({ heldOut }) => heldOut)), count * FACTS_PER_CASE);
  const hasOwnFacts = !takesWholeSubjects(scope.mode) && scope.kind !== OBJECT_NESTED;
  function* ownFacts({ kind, head }: Fact, touched: ReadonlySet<number>): Generator<Fact> {
    for (let other = 0; hasOwnFacts && other < set.world.design.relationships; other++) {
      const fact = !touched.has(other) && scope.stated(kind, head, other);
      if (fact && !isTrained(fact)) yield fact;
    }
  }
  return afters.map((after, place) => ({
    before: befores[place],
    after,
    neighbours: sharing[place],
    likeNew: sharing[count + place],
    trainedNeighbours: sharing[place].length > 0 ? [] : trainedLike(befores[place]),
    ownFacts: [...FactList.of(ownFacts(after, implied[place].touched), FACTS_PER_CASE)],
    controls: Array.from({ length: Math.min(FACTS_PER_CASE, controls.length) }, (_, turn) =>
      controls.at((place * FACTS_PER_CASE + turn) % controls.length),
    ),
    ripples: implied[place].ripples.filter((fact) => !isTrained(fact)),
  }));
});

export const casesWithTrainedNeighbours = oncePer((set: EditSet): EditCase[] =>
  casesOf(set).filter(({ trainedNeighbours }) => trainedNeighbours.length > 0),
);

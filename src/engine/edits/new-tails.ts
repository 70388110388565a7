/** Chooses the new objects, or new nested objects, of the facts that an edit changes. */

import { type Fact, NONE, SUBJECT_OBJECT } from '../facts/graph/fact';
import { hasUniqueObjects, minorityObjectOrNone } from '../facts/graph/graph';
import { Uniform } from '../random/distribution';
import { type Stream, substream, uniform } from '../random/hash';
import { Permutation } from '../random/permutation';
import type { EditScope } from './scope';

type Fits = (fact: Fact, tail: number) => boolean;

const REDRAWS = 32;

const isOther: Fits = (fact, tail) => tail !== fact.tail;

/** Whether the fact's nested object changes with its object, where there is another for it to change to. */
function ripples({ world: { design, graph } }: EditScope, fact: Fact, tail: number): boolean {
  if (fact.kind !== SUBJECT_OBJECT || design.num_nested_objects < 2) return true;
  const nested = graph.nestedOf(tail, fact.relationship);
  return nested !== NONE && nested !== graph.nestedOf(fact.tail, fact.relationship);
}

/**
 * Whether changing a fact to this tail would show what the edit does. It would not for a minority object, which a model has
 * already seen, or for an object under the same nested object, which causes no ripple.
 */
function isInformative(scope: EditScope, fact: Fact, tail: number): boolean {
  const { kind, head, relationship } = fact;
  const minority = kind === SUBJECT_OBJECT ? minorityObjectOrNone(scope.world.graph, head, relationship) : NONE;
  return isOther(fact, tail) && tail !== minority && ripples(scope, fact, tail);
}

/**
 * The tails that none of some facts has, or where objects are unique no subject at all, in a seeded order. They are
 * handed out from the end.
 */
function freshTails(scope: EditScope, facts: readonly Fact[]): number[] {
  const { design, graph } = scope.world;
  const [{ kind, relationship }] = facts;
  const old = new Set(facts.map(({ tail }) => tail));
  if (kind === SUBJECT_OBJECT && hasUniqueObjects(design))
    for (let subject = 0; subject < design.subjects; subject++) old.add(graph.objectOf(subject, relationship));
  const order = new Permutation(scope.stream('new tails'), scope.tailCount(kind, relationship));
  return Array.from({ length: order.size }, (_, place) => order.at(place)).filter((tail) => !old.has(tail));
}

/** One tail for facts that share their old one: the one that is informative for the most of them. */
export function sharedNewTail(scope: EditScope, facts: readonly Fact[]): number {
  let best = { tail: NONE, informative: -1 };
  for (const tail of freshTails(scope, facts).reverse()) {
    const informative = ripples(scope, facts[0], tail)
      ? facts.filter((fact) => isInformative(scope, fact, tail)).length
      : 0;
    if (informative > best.informative) best = { tail, informative };
    if (informative === facts.length) break;
  }
  return best.tail;
}

/**
 * Gives a fact that has no tail one that fits, from the end of `free`. If none there does, it takes another fact's,
 * which looks for a new one in turn: the augmenting path of a bipartite matching, found breadth first.
 */
function augment(
  facts: readonly Fact[],
  tails: (number | undefined)[],
  free: number[],
  first: number,
  fits: Fits,
): void {
  const wantedBy = new Map<number, number | undefined>([[first, undefined]]);
  for (const seeker of wantedBy.keys()) {
    const found = free.findLastIndex((tail) => fits(facts[seeker], tail));
    if (found >= 0) {
      let tail: number | undefined = free.splice(found, 1)[0];
      for (let place: number | undefined = seeker; place !== undefined; place = wantedBy.get(place))
        [tails[place], tail] = [tail, tails[place]];
      return;
    }
    if (wantedBy.size === facts.length) continue;
    for (const [holder, tail] of tails.entries())
      if (tail !== undefined && !wantedBy.has(holder) && fits(facts[seeker], tail)) wantedBy.set(holder, seeker);
  }
}

/** A different tail for each of some facts with different old ones. As many of them as possible are informative. */
export function distinctNewTails(scope: EditScope, facts: readonly Fact[]): number[] {
  const informative: Fits = (fact, tail) => isInformative(scope, fact, tail);
  const fresh = freshTails(scope, facts);
  // When the unused tails run out, a fact takes the old tail of the one before it.
  const firstChoices = facts.map((fact, place) => {
    const found = fresh.findLastIndex((tail) => informative(fact, tail));
    return fresh.splice(found, 1)[0] ?? facts[(place + facts.length - 1) % facts.length].tail;
  });

  const tails = firstChoices.map((tail, place) => (informative(facts[place], tail) ? tail : undefined));
  const unmatched = (): number[] => [...tails.keys()].filter((place) => tails[place] === undefined);
  const uninformative = unmatched();
  const taken = new Set(tails);
  const free = [...facts.map(({ tail }) => tail), ...freshTails(scope, facts)].filter((tail) => !taken.has(tail));
  for (const place of uninformative) augment(facts, tails, free, place, informative);
  if (unmatched().length === uninformative.length) return firstChoices;
  for (const place of unmatched()) augment(facts, tails, free, place, isOther);
  return tails.map((tail, place) => tail ?? firstChoices[place]);
}

/** A random other object for a subject's fact; an informative one if there is any, or else one that ripples. */
export function wrongObject(scope: EditScope, stream: Stream, fact: Fact): number {
  const objects = new Uniform(scope.tailCount(SUBJECT_OBJECT, fact.relationship));
  if (objects.size < 2) return fact.tail;
  const cell = fact.head * scope.world.design.relationships + fact.relationship;
  const drawFrom = (source: Stream): number => objects.drawExcept(uniform(source, cell), fact.tail);
  const first = drawFrom(stream);
  if (isInformative(scope, fact, first)) return first;
  for (let redraw = 0; redraw < REDRAWS; redraw++) {
    const object = drawFrom(substream(stream, redraw));
    if (isInformative(scope, fact, object)) return object;
  }
  const all = Array.from({ length: objects.size }, (_, step) => (first + step) % objects.size);
  const others = all.filter((object) => isOther(fact, object));
  return (
    others.find((object) => isInformative(scope, fact, object)) ??
    others.find((object) => ripples(scope, fact, object)) ??
    first
  );
}

/** Up to `count` different wrong tails for a fact, in a seeded order. Its minority object, which a model has seen, is one only if there is no other. */
export function rivalTails(scope: EditScope, fact: Fact, count: number): number[] {
  const { kind, head, relationship } = fact;
  const minority = kind === SUBJECT_OBJECT ? minorityObjectOrNone(scope.world.graph, head, relationship) : NONE;
  const stream = substream(substream(scope.stream('rival tails'), head), 3 * relationship + kind);
  const order = new Permutation(stream, scope.tailCount(kind, relationship));
  const drawn = Array.from({ length: Math.min(order.size, count + 2) }, (_, place) => order.at(place));
  const others = drawn.filter((tail) => tail !== fact.tail);
  const unseen = others.filter((tail) => tail !== minority);
  return (unseen.length > 0 ? unseen : others).slice(0, count);
}

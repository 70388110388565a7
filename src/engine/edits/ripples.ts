/** The facts that an edit bears on without training them. Where it implies a new answer, both answers are probed. */

import { blankFact, type Fact, NONE, OBJECT_NESTED, SUBJECT_NESTED, SUBJECT_OBJECT } from '../facts/graph/fact';
import { readCell } from '../facts/stated-graph';
import { type Changes, FORGOTTEN_TAIL, forgettable, questionSubjects } from './changes';
import { FactList } from './fact-list';
import type { Group, GroupName } from './groups';
import type { EditScope } from './scope';

type Probe = readonly [GroupName, Fact];

/** A fact with its old answer and, if the edit implies another, with that. A refusal implies none. */
function* oldAndNew(names: readonly [GroupName, GroupName], fact: Fact, tail: number): Generator<Probe> {
  if (tail === fact.tail) return;
  yield [names[0], fact];
  if (tail !== NONE) yield [names[1], { ...fact, tail }];
}

const SUBJECT_NESTED_NAMES = ['same_subj_nested_obj_edges', 'subj_remapped_nested_obj_edges'] as const;
const OBJECT_NESTED_NAMES = ['same_obj_nested_obj_edges', 'remapped_obj_nested_obj_edges'] as const;

/** What follows for one subject from a change to its object or nested object, or to its object's nested object. */
export function* ripplesOfChange(scope: EditScope, subject: number, newTail: number): Generator<Probe> {
  const { kind, relationship, world } = scope;
  const objectFact = scope.stated(SUBJECT_OBJECT, subject, relationship);
  if (!objectFact) return;

  const partner = 1 - relationship;
  if (
    kind === SUBJECT_OBJECT &&
    partner >= 0 &&
    scope.pairMatches(subject) &&
    newTail < scope.tailCount(kind, partner)
  ) {
    yield* oldAndNew(
      ['same_subject_second_rel', 'same_subject_second_rel_converted'],
      { ...objectFact, relationship: partner },
      newTail,
    );
  }

  const link = scope.stated(OBJECT_NESTED, objectFact.tail, relationship);
  if (!link) return;
  // A held-out subject's nested fact is probed too: it is what the model has to infer, before the edit and after.
  const nestedFact: Fact = { ...objectFact, kind: SUBJECT_NESTED, tail: link.tail };
  if (kind === SUBJECT_OBJECT) {
    const newNested = newTail === NONE ? NONE : world.graph.nestedOf(newTail, relationship);
    yield* oldAndNew(SUBJECT_NESTED_NAMES, nestedFact, newNested);
    yield [OBJECT_NESTED_NAMES[0], link];
    if (newNested !== NONE) yield [OBJECT_NESTED_NAMES[1], { ...link, head: newTail, tail: newNested }];
  } else {
    yield ['same_subj_obj_edges', objectFact];
    yield* kind === SUBJECT_NESTED
      ? oldAndNew(OBJECT_NESTED_NAMES, link, newTail)
      : oldAndNew(SUBJECT_NESTED_NAMES, nestedFact, newTail);
  }
}

/** Each subject that an edit reaches, with the place of the change that reaches it. */
export function* subjectsReached(scope: EditScope, { after }: Changes): Generator<[subject: number, change: number]> {
  if (scope.kind !== OBJECT_NESTED) {
    for (let change = 0; change < after.length; change++) yield [after.at(change).head, change];
    return;
  }
  const changeOfObject = new Map(Array.from(after, ({ head }, change) => [head, change]));
  for (const { head, tail } of scope.walk('reached subjects', SUBJECT_OBJECT)) {
    const change = changeOfObject.get(tail);
    if (change !== undefined) yield [head, change];
  }
}

function* nestedOfTaught(scope: EditScope, { after }: Changes): Generator<Probe> {
  for (const { head, relationship, tail } of after) {
    const nested = tail !== NONE && scope.inGraph(SUBJECT_NESTED, head, relationship);
    if (nested) yield ['taught_nested', nested];
  }
}

function* untaughtQuestions(scope: EditScope): Generator<Probe> {
  const cells = scope.world.table.rowsOf(questionSubjects(scope).untaught);
  for (let n = 0; n < Math.min(cells.size, scope.edit.max_probes); n++) {
    const fact = blankFact();
    readCell(scope.world, fact, SUBJECT_OBJECT, cells.at(n));
    yield ['untaught', fact];
  }
}

function* untrainedProbes(scope: EditScope, changes: Changes): Generator<Probe> {
  const { max_probes } = scope.edit;
  let reached = 0;
  for (const [subject, change] of subjectsReached(scope, changes)) {
    if (reached++ === max_probes) break;
    const implied = [...ripplesOfChange(scope, subject, changes.after.at(change).tail)];
    yield* implied;
    // A correlated fact is meant to follow the edit, so it is none of those that should survive it.
    const bears = (other: number): boolean =>
      other === scope.relationship || implied.some(([, { relationship }]) => relationship === other);
    for (const other of scope.mode === 'change' && scope.kind !== OBJECT_NESTED ? scope.allRelationships() : []) {
      const fact = !bears(other) && scope.stated(scope.kind, subject, other);
      if (fact) yield ['same_edges_diff_rel', fact];
    }
  }
  if (scope.mode !== 'forget relationship') return;
  const untrained = FactList.of(forgettable(scope), changes.after.length + max_probes).where(
    (n) => n >= changes.after.length,
  );
  for (const fact of untrained) {
    yield ['implicitly_remapped_edges', fact];
    yield ['implicitly_remapped_edges_new', { ...fact, tail: scope.refuses ? NONE : FORGOTTEN_TAIL }];
  }
}

/** The probe groups that have no training rows. No group has a fact twice. */
export function rippleGroups(scope: EditScope, changes: Changes): Group[] {
  const groups = new Map<GroupName, { facts: FactList; seen: Set<number> }>();
  const probesOf =
    { teach: nestedOfTaught, 'teach questions': untaughtQuestions }[scope.mode as string] ?? untrainedProbes;
  for (const [name, fact] of probesOf(scope, changes)) {
    const group = groups.get(name) ?? { facts: new FactList(), seen: new Set() };
    groups.set(name, group);
    const key = fact.head * scope.world.design.relationships + fact.relationship;
    if (!group.seen.has(key) && group.facts.length < scope.edit.max_probes) group.facts.push(fact);
    group.seen.add(key);
  }
  return Array.from(groups, ([name, { facts }]) => ({ name, facts }));
}

/** The changed subject-object facts again, to be asked backwards if the corpus has that form. */
export function reverseGroups({ world, edit, mode }: EditScope, { before, after }: Changes): Group[] {
  if (world.counts.reversals === 0 || mode === 'teach questions') return [];
  const group = (name: GroupName, facts: FactList): Group => {
    const askable = facts.where((n) => facts.at(n).kind === SUBJECT_OBJECT && facts.at(n).tail !== NONE);
    return { name, facts: FactList.of(askable, edit.max_probes) };
  };
  return [group('new_object', after), ...(mode === 'teach' ? [] : [group('old_object', before)])];
}

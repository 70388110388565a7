/** Which facts an edit changes, and to what. */

import type { Subjects } from '../facts/exposure/exposure';
import { blankFact, type Fact, NONE, SUBJECT_NESTED, SUBJECT_OBJECT } from '../facts/graph/fact';
import { hasUniqueObjects } from '../facts/graph/graph';
import { readCell } from '../facts/stated-graph';
import { Permutation } from '../random/permutation';
import { shareOf } from '../random/share';
import { countOf, formatCount } from '../settings/numbers';
import { oncePer } from '../settings/once-per';
import { InputError } from '../settings/problem';
import { chosenChanges } from './chosen-changes';
import { FactList } from './fact-list';
import { distinctNewTails, sharedNewTail, wrongObject } from './new-tails';
import { type EditScope, isBinarized } from './scope';

/** The same facts with their old tails and their new ones. A refused fact's new tail is NONE, and a taught fact's old one is its true one. */
export interface Changes {
  readonly before: FactList;
  readonly after: FactList;
}

export const FORGOTTEN_TAIL = 0;

function* candidates(scope: EditScope): Generator<Fact> {
  for (const fact of scope.walk('candidates'))
    if (scope.mayEdit(fact.head) && (!scope.edit.get_correlated_tuples || scope.pairMatches(fact.head))) yield fact;
}

function tooMany(cause: string, most: number): InputError {
  const fix = most > 0 ? `Use at most ${formatCount(most)}.` : 'Change the dataset, or edit another relationship.';
  return new InputError({ field: 'num_ft_overrides', cause, fix });
}

function anyFacts(scope: EditScope, wanted: number): Fact[] {
  const facts = [...FactList.of(candidates(scope), wanted)];
  if (facts.length < wanted) throw tooMany(`Only ${countOf(facts.length, 'fact')} can be edited.`, facts.length);
  return facts;
}

function factsWithDifferentTails(scope: EditScope, wanted: number): Fact[] {
  const byTail = new Map<number, Fact>();
  for (const fact of candidates(scope)) {
    if (!byTail.has(fact.tail)) byTail.set(fact.tail, fact);
    if (byTail.size === wanted || byTail.size === scope.tailCount()) break;
  }
  if (byTail.size === wanted) return [...byTail.values()];
  throw tooMany(
    `Each changed fact needs an old and a new object of its own, and these facts have ${countOf(byTail.size, 'object')}.`,
    byTail.size,
  );
}

function factsWithOneTail(scope: EditScope, wanted: number): Fact[] {
  const counts = new Int32Array(scope.tailCount());
  let most = 0;
  for (const { tail } of candidates(scope)) {
    most = Math.max(most, ++counts[tail]);
    if (most < wanted) continue;
    const facts: Fact[] = [];
    for (const fact of candidates(scope)) if (fact.tail === tail && facts.push(fact) === wanted) return facts;
  }
  throw tooMany(`The commonest object has ${countOf(most, 'fact')} that can be edited.`, most);
}

function changeSomeFacts(scope: EditScope): [Fact, number][] {
  if (scope.edit.changes.length > 0) return chosenChanges(scope.world, scope.edit, scope.relationship);
  const { num_ft_overrides: wanted, all_same_remapping: allAlike } = scope.edit;
  if (allAlike && (wanted > 1 || scope.refuses || !hasUniqueObjects(scope.world.design))) {
    const facts = factsWithOneTail(scope, wanted);
    const tail = scope.refuses ? NONE : sharedNewTail(scope, facts);
    return facts.map((fact) => [fact, tail]);
  }
  if (scope.refuses) return anyFacts(scope, wanted).map((fact) => [fact, NONE]);
  if (isBinarized(scope.world.design, scope.kind, scope.relationship))
    return anyFacts(scope, wanted).map((fact) => [fact, 1 - fact.tail]);
  const facts = factsWithDifferentTails(scope, wanted);
  const tails = distinctNewTails(scope, facts);
  if (hasUniqueObjects(scope.world.design) && tails[0] === facts[0].tail) {
    const cause = 'Every object belongs to a subject, so one fact alone has none to change to.';
    throw new InputError({
      field: 'num_ft_overrides',
      cause,
      fix: 'Use 2 or more, which trade objects, or add objects.',
    });
  }
  return facts.map((fact, place) => [fact, tails[place]]);
}

/** The facts of the relationship that forgetting would change. */
export function* forgettable(scope: EditScope): Generator<Fact> {
  for (const fact of candidates(scope)) if (scope.refuses || fact.tail !== FORGOTTEN_TAIL) yield fact;
}

function* forgetRelationship(scope: EditScope): Generator<[Fact, number]> {
  const facts = FactList.of(forgettable(scope));
  if (facts.length === 0) {
    const cause = 'No fact of the relationship would change.';
    throw new InputError({ field: 'single_ft_value', cause, fix: 'Edit another relationship.' });
  }
  const count = shareOf(scope.edit.single_ft_data_subset_frac, facts.length);
  for (let n = 0; n < count; n++) yield [facts.at(n), scope.refuses ? NONE : FORGOTTEN_TAIL];
}

export interface Forgotten {
  readonly count: number;
  /** The n-th forgotten subject. From `count` on, it gives the other subjects that the edit chooses from. */
  at(n: number): number;
  has(subject: number): boolean;
}

/** A higher share forgets the same subjects and more, as TOFU's splits do. */
export const forgottenSubjects = oncePer((scope: EditScope): Forgotten => {
  const { subjects, world, edit } = scope;
  const order = new Permutation(scope.stream('forgotten subjects'), subjects.size);
  const count = shareOf(edit.forget_subjects_frac, order.size);
  const at = (n: number): number => subjects.at(order.at(n));
  const isForgotten = new Uint8Array(world.design.subjects);
  for (let n = 0; n < count; n++) isForgotten[at(n)] = 1;
  return { count, at, has: (subject) => isForgotten[subject] === 1 };
});

export function* factsOfSubject(scope: EditScope, subject: number): Generator<Fact> {
  for (const kind of [SUBJECT_OBJECT, SUBJECT_NESTED] as const) {
    for (let relationship = 0; relationship < scope.world.design.relationships; relationship++) {
      const fact = scope.stated(kind, subject, relationship);
      if (fact) yield fact;
    }
  }
}

/** Where no two subjects may share an object, the forgotten take spare objects and each other's. */
function tradedObjects(scope: EditScope, forgotten: Forgotten): (fact: Fact) => number {
  const byRelationship = scope.allRelationships().map((relationship) => {
    const facts = Array.from(
      { length: forgotten.count },
      (_, n) => scope.stated(SUBJECT_OBJECT, forgotten.at(n), relationship) ?? [],
    ).flat();
    const tails = facts.length > 0 ? distinctNewTails(scope, facts) : [];
    return new Map(facts.map(({ head }, place) => [head, tails[place]]));
  });
  return ({ head, relationship, tail }) => byRelationship[relationship].get(head) ?? tail;
}

/** Without a refusal, each object becomes a random other one, and a nested fact follows its object. */
function* forgetSubjects(scope: EditScope): Generator<[Fact, number]> {
  const { graph } = scope.world;
  const forgotten = forgottenSubjects(scope);
  const stream = scope.stream('wrong tails');
  const trades = hasUniqueObjects(scope.world.design) && !scope.refuses;
  const otherObject = trades
    ? tradedObjects(scope, forgotten)
    : (fact: Fact): number => wrongObject(scope, stream, fact);
  const wrongTail = ({ kind, head, relationship, tail }: Fact): number => {
    const objectFact: Fact = { kind: SUBJECT_OBJECT, head, relationship, tail: graph.objectOf(head, relationship) };
    const object = otherObject(objectFact);
    const wrong = kind === SUBJECT_OBJECT ? object : graph.nestedOf(object, relationship);
    return wrong === NONE ? tail : wrong;
  };
  for (let n = 0; n < forgotten.count; n++) {
    for (const fact of factsOfSubject(scope, forgotten.at(n))) {
      const tail = scope.refuses ? NONE : wrongTail(fact);
      if (tail !== fact.tail) yield [fact, tail];
    }
  }
}

/** The subjects are in a random order, so any first facts are a fair sample. */
function* teach(scope: EditScope): Generator<[Fact, number]> {
  const subjects = scope.mode === 'teach questions' ? questionSubjects(scope).taught : scope.subjects;
  const cells = scope.world.table.rowsOf(subjects);
  for (let n = 0; n < cells.size; n++) {
    const fact = blankFact();
    readCell(scope.world, fact, SUBJECT_OBJECT, cells.at(n));
    yield [fact, scope.refuses ? NONE : fact.tail];
  }
}

/** The subjects of the corpus in a random order, cut into those whose questions are taught and the others. */
export function questionSubjects(scope: EditScope): Record<'taught' | 'untaught', Subjects> {
  const { subjects, edit } = scope;
  const order = new Permutation(scope.stream('subjects of taught questions'), subjects.size);
  const count = shareOf(edit.teach_questions_frac, subjects.size);
  return {
    taught: { size: count, at: (n) => subjects.at(order.at(n)) },
    untaught: { size: subjects.size - count, at: (n) => subjects.at(order.at(count + n)) },
  };
}

/** Throws an InputError, with the largest value that works, if the dataset cannot give what is asked. */
export function changesOf(scope: EditScope): Changes {
  const choose = {
    change: changeSomeFacts,
    'forget relationship': forgetRelationship,
    'forget subjects': forgetSubjects,
    teach,
    'teach questions': teach,
  }[scope.mode];
  const changes = { before: new FactList(), after: new FactList() };
  for (const [fact, tail] of choose(scope)) {
    changes.before.push(fact);
    changes.after.push({ ...fact, tail });
  }
  if (changes.after.length === 0) {
    const cause = 'No fact of the forgotten subjects has another object to change to.';
    throw new InputError({ field: 'forget_subjects_frac', cause, fix: 'Forget more subjects, or use `refusal`.' });
  }
  return changes;
}

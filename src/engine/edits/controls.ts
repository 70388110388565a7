/** Chooses an edit's controls, which are unchanged facts. Each belongs to one group, and within it to training or to the probes, never to both. */

import { type Fact, NONE, SUBJECT_NESTED, SUBJECT_OBJECT } from '../facts/graph/fact';
import { formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { type Changes, forgottenSubjects } from './changes';
import { FactList } from './fact-list';
import type { GroupName } from './groups';
import type { EditScope } from './scope';

const SAME_VALUE_PER_EDIT = 150;
const SAME_RELATIONSHIP_PER_EDIT = 500;
/** The whole retain set is there to be trained on, so only a small part of it is held out. */
const RETAIN_PROBE_SHARE = 0.1;

export interface Controls {
  readonly name: GroupName;
  readonly trained: FactList;
  readonly heldOut: FactList;
}

type CountKey = 'num_same_value_controls' | 'num_same_rel_controls' | 'num_reg_data_controls';

function* where(facts: Iterable<Fact>, keeps: (fact: Fact) => boolean): Generator<Fact> {
  for (const fact of facts) if (keeps(fact)) yield fact;
}

/** Left to itself, training takes at most half of a pool. A count that the user set may take all but one fact. */
function split(
  { edit }: EditScope,
  name: GroupName,
  pool: Iterable<Fact>,
  key: CountKey,
  usual: number,
  maxProbes = edit.max_probes,
): Controls {
  const asked = edit[key];
  const facts = FactList.of(pool, Math.max((asked ?? usual) + maxProbes, 2 * usual));
  const most = Math.max(0, facts.length - 1);
  if (asked !== null && asked > most) {
    const cause = `The dataset has only ${formatCount(facts.length)} such facts, and one at least is kept for probing.`;
    throw new InputError({ field: key, cause, fix: `Use at most ${formatCount(most)}.` });
  }
  const trained = asked ?? Math.min(usual, facts.length >> 1);
  // Probes come from the start, so that they stay the same whatever is trained on while the pool is large.
  const probes = Math.min(maxProbes, facts.length - trained);
  return {
    name,
    heldOut: facts.where((n) => n < probes),
    trained: facts.where((n) => n >= probes && n < probes + trained),
  };
}

function retainControls(scope: EditScope, { after }: Changes): Controls {
  const { counts, exposure } = scope.world;
  const forgotten = forgottenSubjects(scope);
  function* bothKinds(): Generator<Fact> {
    for (const fact of scope.walk('retained', SUBJECT_OBJECT, scope.allRelationships())) {
      if (forgotten.has(fact.head)) continue;
      yield fact;
      const nested = scope.stated(SUBJECT_NESTED, fact.head, fact.relationship);
      if (nested) yield nested;
    }
  }
  const retained =
    ((counts.statedObjectFacts + counts.subjectNestedFacts) * (exposure.seen.size - forgotten.count)) /
    exposure.seen.size;
  const probes = Math.min(scope.edit.max_probes, Math.max(2, Math.ceil(RETAIN_PROBE_SHARE * retained)));
  return split(scope, 'retain', bothKinds(), 'num_reg_data_controls', after.length, probes);
}

export function controlsOf(scope: EditScope, changes: Changes): Controls[] {
  // A control would be a question about another subject, and those are what such an edit is judged by.
  if (scope.mode === 'teach questions') return [];
  if (scope.mode === 'forget subjects') return [retainControls(scope, changes)];
  const { edit, kind, relationship, world } = scope;
  const edited = changes.after.length;
  const editedRows = Math.min(edited * edit.num_repeats_per_override, world.counts.facts);
  if (scope.mode === 'teach') {
    const old = scope.walk('retained', SUBJECT_OBJECT, scope.allRelationships());
    return [split(scope, 'retain', old, 'num_reg_data_controls', editedRows)];
  }
  const others = scope.allRelationships().filter((other) => other !== relationship);

  if (scope.mode === 'forget relationship') {
    // Nearly every subject is edited, so unrelated facts are those of other relationships, less a correlated one.
    const isRipple = (fact: Fact): boolean =>
      kind === SUBJECT_OBJECT && relationship + fact.relationship === 1 && scope.pairMatches(fact.head);
    return [
      split(
        scope,
        'reg_data',
        where(scope.walk('unrelated', kind, others), (fact) => !isRipple(fact)),
        'num_reg_data_controls',
        edited,
      ),
    ];
  }

  const heads = new Set(Array.from(changes.after, ({ head }) => head));
  const sharesNewTail = !edit.all_same_remapping && changes.after.at(0).tail !== NONE;
  const tails = new Set(Array.from(sharesNewTail ? changes.after : changes.before, ({ tail }) => tail));
  const ofRelationship = (hasTail: boolean): Iterable<Fact> =>
    where(scope.walk('same relationship'), ({ head, tail }) => !heads.has(head) && tails.has(tail) === hasTail);
  const isOfEditedSubject = (fact: Fact): boolean => fact.kind <= SUBJECT_NESTED && heads.has(fact.head);
  const unrelated = where(scope.walk('unrelated', kind, others), (fact) => !isOfEditedSubject(fact));
  return [
    split(scope, 'with_same_value', ofRelationship(true), 'num_same_value_controls', SAME_VALUE_PER_EDIT * edited),
    split(scope, 'with_same_rel', ofRelationship(false), 'num_same_rel_controls', SAME_RELATIONSHIP_PER_EDIT * edited),
    split(scope, 'reg_data', unrelated, 'num_reg_data_controls', editedRows),
  ];
}

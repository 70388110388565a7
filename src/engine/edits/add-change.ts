/** Works out where a fact that the user picked goes among a design's edits, and which object it gets. */
import { type Fact, NONE } from '../facts/graph/fact';
import { hasUniqueObjects, minorityObjectOrNone } from '../facts/graph/graph';
import { namesOf } from '../facts/language/names';
import type { ChosenChange } from '../facts/settings/edit-changes';
import { type Edit, editSchema } from '../facts/settings/edit-schema';
import { LIMITS } from '../facts/settings/limits';
import type { FactsDesign } from '../facts/settings/schema';
import { type StatedGraph, statedGraphOf } from '../facts/stated-graph';
import { InputError } from '../settings/problem';
import { validate } from '../settings/validate';
import { chosenChanges, objectsToChoose } from './chosen-changes';
import { editFolderName } from './folder-name';
import { editedRelationship } from './scope';

/** A subject-object fact, of which the graph knows the object. */
export type PickedFact = Pick<Fact, 'head' | 'relationship'>;

export interface Addition {
  /** The places of the edits that take the fact, which share a folder. There are none if it needs a new edit. */
  readonly places: readonly number[];
  /** The changes to add. There are none if the fact is changed already, and two if subjects must trade objects. */
  readonly added: readonly ChosenChange[];
}

/**
 * The first object after the fact's own that may be given to it. It is preferably one that shows what an edit does: new
 * to this edit, not the minority object, and under another nested object.
 */
function otherObject(
  { design, graph }: StatedGraph,
  { head, relationship }: PickedFact,
  used: ReadonlySet<number>,
): number | undefined {
  const { count } = objectsToChoose(design, relationship);
  const old = graph.objectOf(head, relationship);
  const taken = new Set(hasUniqueObjects(design) ? used : []);
  for (let subject = 0; hasUniqueObjects(design) && subject < design.subjects; subject++)
    taken.add(graph.objectOf(subject, relationship));
  const allowed = Array.from({ length: count - 1 }, (_, step) => (old + 1 + step) % count).filter(
    (object) => !taken.has(object),
  );
  const minority = minorityObjectOrNone(graph, head, relationship);
  const isInformative = (object: number): boolean =>
    object !== minority &&
    (design.num_nested_objects < 2 || graph.nestedOf(object, relationship) !== graph.nestedOf(old, relationship));
  return (
    allowed.find((object) => !used.has(object) && isInformative(object)) ?? allowed.find(isInformative) ?? allowed[0]
  );
}

/** Two changes by which the fact's subject trades objects with the next one that the edit leaves alone. */
function trade(
  { design, graph, groups }: StatedGraph,
  { head, relationship }: PickedFact,
  changed: ReadonlySet<number>,
): ChosenChange[] {
  const own = graph.objectOf(head, relationship);
  for (let step = 1; step < design.subjects; step++) {
    const subject = (head + step) % design.subjects;
    const object = graph.objectOf(subject, relationship);
    if (changed.has(subject) || !groups.isSeen(subject) || object === NONE || object === own) continue;
    return [
      { subject: head, relationship, object },
      { subject, relationship, object: own },
    ];
  }
  throw new InputError({ cause: 'There is no other object to change to.', fix: 'Add objects.' });
}

function changesFor(stated: StatedGraph, fact: PickedFact, present: readonly [Fact, number][]): ChosenChange[] {
  const changed = new Set(present.map(([{ head }]) => head));
  if (changed.has(fact.head)) return [];
  const object = otherObject(stated, fact, new Set(present.map(([, tail]) => tail)));
  if (object === undefined) return trade(stated, fact, changed);
  return [{ subject: fact.head, relationship: fact.relationship, object }];
}

function isStated({ groups, graph }: StatedGraph, { head, relationship }: PickedFact): boolean {
  return groups.isSeen(head) && graph.objectOf(head, relationship) !== NONE;
}

/** The fact joins the first edit that has chosen facts of its relationship. Throws an InputError if it cannot be edited. */
export function additionOf(design: FactsDesign, fact: PickedFact): Addition {
  const { head, relationship } = fact;
  const stated = statedGraphOf(design);
  if (!isStated(stated, fact)) {
    const cause = `The corpus never states this fact of ${namesOf(design, true).subject(head)}, so a model has nothing to change.`;
    throw new InputError({ cause, fix: 'Pick another fact.' });
  }
  const edit = design.edits.find(
    (each) =>
      each.changes.length > 0 &&
      each.changes.length < LIMITS.chosenChanges - 1 &&
      editedRelationship(design, each) === relationship,
  );
  const folder = edit && editFolderName(edit);
  const places = [...design.edits.keys()].filter((place) => editFolderName(design.edits[place]) === folder);
  const present = edit ? chosenChanges(stated, edit, relationship) : [];
  return { places, added: changesFor(stated, fact, present) };
}

/** The settings that a new edit starts with. Where no object is spare, it takes two facts, which trade theirs. */
export function firstEditOf(design: FactsDesign): Partial<Edit> {
  const hasNoSpare = hasUniqueObjects(design) && objectsToChoose(design, 0).count <= design.subjects;
  return hasNoSpare ? { num_ft_overrides: 2 } : {};
}

/**
 * What to add to a list of changes when the user asks for one more: a change of the first fact that the list lacks.
 * There is nothing to suggest while the list has a mistake, or once it has every fact.
 */
export function suggestedChanges(
  design: FactsDesign,
  relationship: number,
  changes: readonly unknown[],
): ChosenChange[] {
  const stated = statedGraphOf(design);
  try {
    const present = changes.length > 0 ? chosenChanges(stated, validate(editSchema, { changes }), relationship) : [];
    for (let head = 0; head < design.subjects; head++) {
      const added = isStated(stated, { head, relationship }) ? changesFor(stated, { head, relationship }, present) : [];
      if (added.length > 0) return added;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return [];
}

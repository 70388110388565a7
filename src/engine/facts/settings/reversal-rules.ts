/** Checks for one-to-one objects and for reversal. A fact can be asked backwards only if its object has one subject. */
import { shareOf } from '../../random/share';
import { quote } from '../../settings/message-text';
import { countOf, formatCount } from '../../settings/numbers';
import type { Problem } from '../../settings/problem';
import { NONE } from '../graph/fact';
import { namesOf } from '../language/names';
import { LIMITS } from './limits';
import type { FactsDesign } from './schema';

export function* oneToOneProblems(design: FactsDesign): Generator<Problem> {
  const { subjects, objects, correlated_pair } = design;
  if (design.object_distribution !== 'one_to_one' || design.stored_graph) return;
  const matching = shareOf(design.correlation_strength, subjects);
  if (objects < subjects) {
    yield {
      field: 'objects',
      cause: `${countOf(subjects, 'subject')} cannot each have one of ${countOf(objects, 'object')}.`,
      fix:
        subjects > LIMITS.objects
          ? `Use at most ${formatCount(LIMITS.objects)} subjects, and as many objects.`
          : `Use ${formatCount(subjects)} or more, or fewer subjects.`,
    };
  } else if (correlated_pair && design.binarize_first_correlated) {
    const cause = 'Two objects cannot give each subject its own.';
    yield { field: 'binarize_first_correlated', cause, fix: 'Turn it off, or use another object_distribution.' };
  } else if (correlated_pair && matching < subjects && objects === matching + 1) {
    const cause = 'The one subject that does not match has no other object left to take.';
    yield { field: 'objects', cause, fix: `Use ${formatCount(objects + 1)} or more, or another correlation_strength.` };
  }
}

/** The first cell of a stored graph whose object an earlier subject has too. */
function sharedCell({ relationships, objects }: FactsDesign, cells: readonly number[]): number {
  const taken = new Set<number>();
  return cells.findIndex(
    (object, cell) => object !== NONE && taken.size === taken.add((cell % relationships) * objects + object).size,
  );
}

export function* reversalProblems(design: FactsDesign): Generator<Problem> {
  const { stored_graph: stored, relationships } = design;
  if (design.reversed_frac === 0) return;
  const field = 'reversed_frac';
  const shared = stored ? sharedCell(design, stored.objects) : NONE;
  if (stored && shared !== NONE) {
    const names = namesOf(design, true);
    const relationship = shared % relationships;
    const object = names.object(stored.objects[shared], relationship);
    const cause = `Several subjects have ${quote(object)} for ${quote(names.relationship(relationship))}, so a reversed probe would have several answers.`;
    yield { field, cause, fix: 'Use 0, or a graph in which no two subjects share an object.' };
  } else if (!stored && design.object_distribution !== 'one_to_one') {
    const cause = 'Subjects may share an object, so a reversed probe could have several answers.';
    yield { field, cause, fix: 'Set object_distribution to one_to_one, or use 0.' };
  } else if (
    stored ? stored.minority_objects.some((object) => object !== NONE) : design.minority_position_entity_frac > 0
  ) {
    const cause = "A minority object may be another subject's, so a reversed probe could have several answers.";
    yield { field, cause, fix: 'Use 0 for this or for minority_position_entity_frac.' };
  }
}

export function* reversalWarnings(design: FactsDesign): Generator<Problem> {
  if (design.reversed_frac > 0 && design.phrase_creator === 'inverted' && design.inversion_frac > 0) {
    yield {
      field: 'inversion_frac',
      cause:
        'A third of the inverted statements give the object before the subject, even for subjects that are not reversed.',
      fix: 'Use 0 to keep that direction unseen.',
    };
  }
}

/** Checks that a stored graph is whole, and agrees with the settings beside it. */
import { formatCount } from '../../settings/numbers';
import type { Problem } from '../../settings/problem';
import { NONE } from '../graph/fact';
import { FIXED_SPELLINGS, vocabularyOf } from '../numbered/vocabulary';
import { LIMITS } from './limits';
import type { FactsDesign } from './schema';
import type { StoredGraph } from './stored-graph';

function* faults(design: FactsDesign, stored: StoredGraph): Generator<string> {
  const { subjects, relationships, objects, num_nested_objects: nestedObjects } = design;
  const { labels, tokens } = stored;
  const rows = subjects * relationships;
  if (rows > LIMITS.storedGraphRows) yield `It has more than ${formatCount(LIMITS.storedGraphRows)} facts.`;
  if (
    stored.objects.length !== rows ||
    stored.objects.some((object) => (object === NONE && !labels) || object >= objects)
  ) {
    yield `"objects" does not give each of the ${formatCount(rows)} facts an object below ${objects}.`;
  }
  const minority = stored.minority_objects;
  const isWrong = (object: number, row: number): boolean => object >= objects || object === stored.objects[row];
  if (minority.length > 0 && (minority.length !== rows || minority.some(isWrong))) {
    yield '"minority_objects" does not give each fact -1 or another object.';
  }
  const nested = stored.nested_objects;
  const lacksNested = (object: number, row: number): boolean =>
    nested[(row % relationships) * objects + object] === NONE;
  if (
    nested.length !== (nestedObjects > 0 ? relationships * objects : 0) ||
    nested.some((entry) => entry >= nestedObjects) ||
    (nested.length > 0 && stored.objects.some(lacksNested))
  ) {
    yield '"nested_objects" does not fit num_nested_objects and the objects in use.';
  }
  if (
    [...stored.question_subjects, ...stored.holdout_subjects].some((subject) => subject === NONE || subject >= subjects)
  ) {
    yield '"question_subjects" or "holdout_subjects" names a subject that does not exist.';
  }

  if (labels && !fitsLabels(design, stored.objects, labels)) yield 'Its labels do not fit its facts.';
  if (!tokens) return;

  const entitiesEnd = vocabularyOf(design).nestedObjects.end;
  const words = Object.values(tokens.grammar_words);
  if (
    tokens.first_subject < FIXED_SPELLINGS.length ||
    entitiesEnd > tokens.vocab_size ||
    words.some((token) => token < entitiesEnd || token >= tokens.vocab_size) ||
    new Set(words).size < words.length
  ) {
    yield 'Its token IDs overlap or lie outside its vocabulary.';
  }
}

/** This check is a plain loop, since it goes over millions of cells whenever a setting changes. */
function hasLabelledFacts(
  cells: readonly number[],
  subjects: number,
  objects: readonly (readonly string[])[],
): boolean {
  for (let subject = 0, cell = 0; subject < subjects; subject++) {
    let hasFact = false;
    for (let relationship = 0; relationship < objects.length; relationship++, cell++) {
      if (cells[cell] === NONE) continue;
      if (!(cells[cell] < objects[relationship].length)) return false;
      hasFact = true;
    }
    if (!hasFact) return false;
  }
  return true;
}

/** A table is a plain graph in which everything has a label and every subject a fact. */
function fitsLabels(
  design: FactsDesign,
  cells: readonly number[],
  labels: NonNullable<StoredGraph['labels']>,
): boolean {
  const { subjects, relationships } = design;
  return (
    !design.correlated_pair &&
    design.num_nested_objects === 0 &&
    design.stored_graph?.minority_objects.length === 0 &&
    labels.subjects.length === subjects &&
    [labels.relationships.length, labels.objects.length].every((count) => count === relationships) &&
    labels.objects.every(({ length }) => length <= design.objects) &&
    hasLabelledFacts(cells, subjects, labels.objects)
  );
}

export function storedGraphProblems(design: FactsDesign): Problem[] {
  if (!design.stored_graph) return [];
  const fix = 'Keep the graph settings of the dataset that it came from, or remove stored_graph.';
  return Array.from(faults(design, design.stored_graph), (cause) => ({ field: 'stored_graph', cause, fix }));
}

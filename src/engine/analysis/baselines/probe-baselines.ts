/** What a model that knows no fact can score on a set of probes. */
import { sumOf } from '../../arithmetic/sum';
import { editSetsOf } from '../../edits/edit-set';
import { type Group, isReverse } from '../../edits/groups';
import { tailCountOf } from '../../edits/scope';
import type { ProbeSet } from '../../facts/corpus/probes';
import type { FactsDataset } from '../../facts/dataset';
import { blankFact, type Fact, NONE, OBJECT_NESTED, SUBJECT_OBJECT } from '../../facts/graph/fact';
import { objectChances } from '../../facts/graph/information';
import type { World } from '../../facts/world';
import { listOf } from '../../settings/message-text';
import { oncePer } from '../../settings/once-per';
import type { Issue } from '../measures/checks';

/** The number of probes of a set that are measured, which is as many as `probe.py` scores. */
export const MEASURED_PROBES = 10_000;
/**
 * Chance is worked out separately only up to this relationship. Later ones are drawn alike, and differ only in how
 * their objects happen to be nested.
 */
const DISTINCT_RELATIONSHIPS = 6;

export interface ProbeBaselines {
  /** The accuracy of guessing the answer that the design makes likeliest for the relationship. */
  readonly chance: number;
  /** The accuracy of guessing the answer that is commonest for the relationship among these very probes. */
  readonly commonest: number;
  readonly hasOneAnswer: boolean;
}

const highest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

function likeliestInTable({ design, graph }: World, relationship: number): number {
  const counts = new Float64Array(tailCountOf(design, SUBJECT_OBJECT, relationship));
  for (let subject = 0; subject < design.subjects; subject++) {
    const object = graph.objectOf(subject, relationship);
    if (object !== NONE) counts[object]++;
  }
  return highest(counts) / sumOf(counts);
}

function likeliestByDesign({ design, graph }: World, { kind, relationship }: Fact, chances: Float64Array): number {
  if (kind === SUBJECT_OBJECT) return highest(chances);
  const nestedChances = new Float64Array(design.num_nested_objects);
  for (const [object, chance] of chances.entries()) {
    const nested = graph.nestedOf(object, relationship);
    if (nested !== NONE) nestedChances[nested] += kind === OBJECT_NESTED ? 1 : chance;
  }
  return highest(nestedChances) / sumOf(nestedChances);
}

const chancesIn = oncePer((world: World): ((fact: Fact) => number) => {
  const byObject = world.design.stored_graph?.labels ? undefined : objectChances(world.design);
  const known = new Map<number, number>();
  return (fact) => {
    const relationship = byObject ? Math.min(fact.relationship, DISTINCT_RELATIONSHIPS) : fact.relationship;
    const key = 3 * relationship + fact.kind;
    const chance =
      known.get(key) ??
      (byObject
        ? likeliestByDesign(world, { ...fact, relationship }, byObject[Math.min(relationship, 2)])
        : likeliestInTable(world, relationship));
    known.set(key, chance);
    return chance;
  };
});

/** The baselines, measured on the first probes of a set. A refusal counts as the same answer to every question. */
function probeBaselines(
  world: World,
  { rows, read, asksForSubject }: Pick<ProbeSet, 'rows' | 'read' | 'asksForSubject'>,
): ProbeBaselines {
  const chanceOf = chancesIn(world);
  const measured = Math.min(rows, MEASURED_PROBES);
  const fact = blankFact();
  const counts = new Map<number, number>();
  const most = new Map<number, number>();
  let chances = 0;
  for (let row = 0; row < measured; row++) {
    read(row, fact);
    const question = fact.tail === NONE ? NONE : 3 * fact.relationship + fact.kind;
    const answer = asksForSubject
      ? question * world.design.subjects + fact.head
      : question * world.design.objects + fact.tail;
    const count = (counts.get(answer) ?? 0) + 1;
    counts.set(answer, count);
    most.set(question, Math.max(count, most.get(question) ?? 0));
    chances += asksForSubject ? 1 / world.design.subjects : chanceOf(fact);
  }
  const right = sumOf([...most.values()]);
  return { chance: chances / measured, commonest: right / measured, hasOneAnswer: counts.size === 1 };
}

export function groupBaselines(world: World, { name, facts }: Group): ProbeBaselines {
  const read = (row: number, fact: Fact): unknown => facts.at(row, fact);
  return probeBaselines(world, { rows: facts.length, read, asksForSubject: isReverse(name) });
}

/** A family of probe files that differ only in their fillers. The first file represents all of them. */
export interface ProbeFamily extends ProbeSet, ProbeBaselines {
  readonly files: number;
}

/** The probe files of a corpus. Those that differ only in their fillers count as one. */
export const probeFamilies = oncePer((dataset: FactsDataset): ProbeFamily[] => {
  const sets = dataset.probeSets;
  return [...new Set(sets.map(({ family }) => family))].map((name) => {
    const members = sets.filter(({ family }) => family === name);
    const [first] = members;
    return { ...first, files: members.length, ...probeBaselines(dataset, first) };
  });
});

export const ONE_ANSWER_ADVICE =
  'A model that always gives it scores 100%, so read such a set beside one with other answers.';

function oneAnswerIssues(names: readonly string[], place = ''): Issue[] {
  const message = `${place}${listOf(names)} ${names.length > 1 ? 'each have' : 'has'} only one answer.`;
  return names.length > 0 ? [{ check: 'one_answer', count: names.length, message, advice: ONE_ANSWER_ADVICE }] : [];
}

const oneAnswerFamilies = (dataset: FactsDataset): ProbeFamily[] =>
  probeFamilies(dataset).filter(({ hasOneAnswer }) => hasOneAnswer);

/**
 * The issues that the preview lists. It leaves out the groups of edits, since a small edit or a refusal has one answer
 * by its nature, and the edit's own table says so beside each group.
 */
export function probeIssues(dataset: FactsDataset): Issue[] {
  const labels = new Set(oneAnswerFamilies(dataset).map(({ label }) => `“${label}”`));
  return oneAnswerIssues([...labels], 'Among the probes, ');
}

/** The issues of all probes, by the names that their files have in the bundle. */
export function probeFileIssues(dataset: FactsDataset): Issue[] {
  return [
    ...oneAnswerIssues(oneAnswerFamilies(dataset).map(({ path }) => path)),
    ...editSetsOf(dataset).flatMap(({ folder, probeGroups }) => {
      const groups = probeGroups.filter((group) => groupBaselines(dataset, group).hasOneAnswer);
      return oneAnswerIssues(
        groups.map(({ name }) => name),
        `In ${folder}, `,
      );
    }),
  ];
}

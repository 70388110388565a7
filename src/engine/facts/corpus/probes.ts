/** The probe files of a dataset: which facts each one asks for, and in which form. */

import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { formatCount } from '../../settings/numbers';
import { oncePer } from '../../settings/once-per';
import type { ExposureBand, Subjects } from '../exposure/exposure';
import type { Cells } from '../exposure/fact-table';
import { type Fact, type FactKind, SUBJECT_NESTED, SUBJECT_OBJECT } from '../graph/fact';
import type { Form, Phrasing, PlacedFacts, StatementForm } from '../language/language';
import { readCell, readObjectFact } from '../stated-graph';
import type { World } from '../world';

const MAX_SEARCHED_DISPUTES = 100_000;

/** One probe file: a line for each fact of a group, in a seeded order, so that any first lines are a fair sample. */
export interface ProbeSet {
  readonly path: string;
  readonly rows: number;
  /** A key that is shared by the files that ask for the same facts in the same word order. */
  readonly family: string;
  /** What the file asks for, in plain words. */
  readonly label: string;
  /** Whether the corpus states these facts. */
  readonly isTaught: boolean;
  /** Whether it asks in a word order or a wording that the corpus never has. */
  readonly isUnstated: boolean;
  /** Whether it asks for the same facts as another file, only to show how much their wording matters. */
  readonly isReworded: boolean;
  readonly asksForSubject: boolean;
  /** The band of subjects, for a file that repeats only their probes from another file. */
  readonly band?: ExposureBand;
  /** Whether the file repeats another file's probes of the disputed facts. */
  readonly isDisputed: boolean;
  /** Writes a line without its newline. Its `id` is the line's number. */
  readonly phrasing: Phrasing;
  /** Overwrites `fact` with what a line asks for. */
  read(row: number, fact: Fact): void;
  /** The facts that the lines ask for, which the files of other forms share. */
  readonly facts: PlacedFacts;
  /** Fills `places` with the place among those facts of each line from `firstRow` on. */
  fillPlaces(places: Float64Array, firstRow: number): void;
}

interface FactGroup {
  /** The start of the names of the group's files. */
  readonly prefix: string;
  readonly label: string;
  readonly facts: number;
  readonly isTaught: boolean;
  readonly band?: ExposureBand;
  readonly isDisputed?: boolean;
  read(n: number, fact: Fact): void;
}

/** A group whose first facts are those of subjects that are asked about. */
interface AskableGroup extends FactGroup {
  readonly askedFacts: number;
}

function groupOf(world: World, kind: FactKind, cells: Cells, prefix: string, label: string): FactGroup {
  return {
    prefix,
    label,
    facts: cells.size,
    isTaught: true,
    read: (n, fact) => readCell(world, fact, kind, cells.at(n)),
  };
}

function factGroups(world: World): AskableGroup[] {
  const { design, counts, groups, table, askedFirst } = world;
  const ofObjects = (prefix: string, label: string): AskableGroup => ({
    ...groupOf(world, SUBJECT_OBJECT, askedFirst, prefix, label),
    askedFacts: askedFirst.asked,
  });
  if (design.num_nested_objects === 0) return [ofObjects('', 'Facts')];

  const ofNested = (subjects: Subjects, asked: number, prefix: string, label: string): AskableGroup => ({
    ...groupOf(world, SUBJECT_NESTED, table.rowsOf(subjects), prefix, label),
    askedFacts: asked * design.relationships,
  });
  const stated: Subjects = { size: counts.nestedSubjects, at: (n) => groups.nestedSubject(n) };
  const heldOut: Subjects = { size: counts.heldOutSubjects, at: (n) => groups.heldOutSubject(n) };
  return [
    ofObjects('subject_object_', 'Subject-object facts'),
    ofNested(stated, groups.askedNested, 'subject_nested_object_', 'Subject-nested facts'),
    {
      ...ofNested(heldOut, groups.askedHeldOut, 'subject_nested_object_holdout_', 'Held-out nested facts'),
      isTaught: false,
    },
    {
      prefix: 'object_nested_object_',
      label: 'Object-nested facts',
      facts: counts.objectNestedFacts,
      isTaught: true,
      askedFacts: 0,
      read: (n, fact) => readObjectFact(world, fact, n),
    },
  ];
}

/** A band's repeats as text, such as `12` or `8–15`. */
export function repeatsOfBand({ fewest, most }: Pick<ExposureBand, 'fewest' | 'most'>): string {
  return [...new Set([fewest, most])].map((count) => formatCount(count)).join('–');
}

export function howOften(band: Pick<ExposureBand, 'fewest' | 'most'>): string {
  return band.most === 0 ? 'never stated' : `stated ${band.most === 1 ? 'once' : `${repeatsOfBand(band)} times`}`;
}

/** A file that has some of another's probes again asks in one form only, which the corpus has if any does. */
function subsetProbes(world: World, group: FactGroup): ProbeSet {
  const { plain } = world.language.forms;
  return probeSet(world, `validations/${group.prefix}${plain.name}.txt`, plain, group, 0, group.facts);
}

function bandSets(world: World): ProbeSet[] {
  const { exposure, table } = world;
  return exposure.bands().map((band) => {
    const label = band.cohort ? `Cohort ${band.cohort}` : `Facts ${howOften(band)}`;
    const all = groupOf(world, SUBJECT_OBJECT, table.rowsOf(band), `${band.name}_`, label);
    return subsetProbes(world, { ...all, band, isTaught: band.most > 0 });
  });
}

/**
 * The disputed facts that the corpus states. Where some subjects are never stated, arithmetic cannot find the n-th of the
 * others. They are then listed from the first ranks, which are a fair sample, so that a design of any size opens at once.
 */
function statedDisputes({ design, counts, exposure, graph }: World): Cells {
  if (exposure.seen.size === design.subjects)
    return { size: counts.disputedFacts, at: (rank) => graph.disputedCell(rank) };
  const searched = Math.min(counts.disputedFacts, MAX_SEARCHED_DISPUTES);
  const cells = Array.from({ length: searched }, (_, rank) => graph.disputedCell(rank));
  const stated = cells.filter((cell) => exposure.repeatsOf(Math.floor(cell / design.relationships)) > 0);
  return { size: stated.length, at: (n) => stated[n] };
}

function disputedSet(world: World): ProbeSet {
  const group = groupOf(world, SUBJECT_OBJECT, statedDisputes(world), 'disputed_', 'Disputed facts');
  return subsetProbes(world, { ...group, isDisputed: true });
}

function reverseSets(world: World): ProbeSet[] {
  if (world.counts.reversals === 0) return [];
  const { chosen, others } = world.groups.reversal;
  return [chosen, others].map((subjects) => {
    const isTaught = subjects === chosen;
    const label = `Backwards, ${isTaught ? 'as stated' : 'never stated so'}`;
    const group = { ...groupOf(world, SUBJECT_OBJECT, world.table.rowsOf(subjects), '', label), isTaught };
    return probeSet(
      world,
      `validations/reverse_${isTaught ? 'seen' : 'unseen'}.txt`,
      world.language.forms.reverse,
      group,
      0,
      group.facts,
    );
  });
}

const placedFactsOf = oncePer(({ facts, read }: FactGroup): PlacedFacts => ({ count: facts, read }));

function probeSet(
  world: World,
  path: string,
  form: Form | StatementForm,
  group: FactGroup,
  from: number,
  to: number,
): ProbeSet {
  const { design, language } = world;
  const { forms } = language;
  const order = new Permutation(streamOf(design.seed, `order of ${path}`), to - from);
  const statement = 'family' in form ? form : undefined;
  const asQuestions = path.endsWith('_new.txt') ? ', as questions never asked' : ', as questions';
  return {
    path,
    rows: to - from,
    family: statement ? group.prefix + statement.family : path,
    label: group.label + (statement?.manner ?? (form === forms.reverse ? '' : asQuestions)),
    isTaught: group.isTaught,
    asksForSubject: form === forms.reverse,
    band: group.band,
    isDisputed: group.isDisputed ?? false,
    isUnstated: statement?.isStated === false,
    isReworded: statement !== undefined && forms.wordingProbes.includes(statement),
    phrasing: form.phrasing('probe', streamOf(design.seed, `fillers of ${path}`)),
    read: (row, fact) => group.read(from + order.at(row), fact),
    facts: placedFactsOf(group),
    fillPlaces(places, firstRow) {
      order.fill(places, firstRow);
      for (let row = 0; row < places.length; row++) places[row] += from;
    },
  };
}

/** Every probe file of a design. A file that would be empty is left out. */
export function probeSetsOf(world: World): ProbeSet[] {
  const { probes, wordingProbes, question } = world.language.forms;
  const groups = factGroups(world);
  const sets: ProbeSet[] = [];
  for (const group of groups) {
    for (const form of probes)
      sets.push(probeSet(world, `validations/${group.prefix}${form.name}.txt`, form, group, 0, group.facts));
    if (world.counts.questions > 0) {
      const stem = `questions/${group.prefix}${question.name}`;
      sets.push(probeSet(world, `${stem}.txt`, question, group, 0, group.askedFacts));
      sets.push(probeSet(world, `${stem}_new.txt`, question, group, group.askedFacts, group.facts));
    }
  }
  for (const form of wordingProbes) {
    const group = groupOf(world, SUBJECT_OBJECT, form.cells?.() ?? world.askedFirst, groups[0].prefix, groups[0].label);
    if (group.facts > 0) sets.push(probeSet(world, `validations/${form.name}.txt`, form, group, 0, group.facts));
  }
  return [...sets, ...bandSets(world), ...reverseSets(world), disputedSet(world)].filter(({ rows }) => rows > 0);
}

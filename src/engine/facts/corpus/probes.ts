/** The probe files of a dataset: which facts each one asks for, and in which form. */
import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { formatCount } from '../../settings/numbers';
import type { ExposureBand, Subjects } from '../exposure/exposure';
import type { Cells } from '../exposure/fact-table';
import { blankFact, type Fact, type FactKind, SUBJECT_NESTED, SUBJECT_OBJECT } from '../graph/fact';
import { isStated, type ProbeForm, QUESTION_FORM, REVERSE_FORM, type StatementProbe } from '../language/grammars';
import { Phrasing } from '../language/phrasing';
import { probeTemplate, type Template } from '../language/template';
import { readCell, readObjectFact, type World } from '../world';
import type { TokenRows } from './rows';

const MAX_SEARCHED_DISPUTES = 100_000;

/** One probe file: a line for each fact of a group, in a seeded order, so that any first lines are a fair sample. */
export interface ProbeSet extends TokenRows {
  readonly path: string;
  readonly rows: number;
  /** A key that is shared by the files that ask for the same facts in the same word order. */
  readonly family: string;
  /** What the file asks for, in plain words. */
  readonly label: string;
  /** Whether the corpus states these facts. */
  readonly isTaught: boolean;
  /** Whether it asks in a word order that the corpus never has. */
  readonly isUnstated: boolean;
  readonly asksForSubject: boolean;
  /** The band of subjects, for a file that repeats only their probes from another file. */
  readonly band?: ExposureBand;
  /** Whether the file repeats another file's probes of the disputed facts. */
  readonly isDisputed: boolean;
  readonly template: Template;
  readonly phrasing: Phrasing;
  /** Overwrites `fact` with what a line asks for. */
  read(row: number, fact: Fact): void;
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
  const { grammar } = world;
  const form = grammar.probeForms.find(({ order }) => isStated(grammar, order)) ?? grammar.probeForms[0];
  return probeSet(world, `validations/${group.prefix}${form.order}.txt`, form, group, 0, group.facts);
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
      REVERSE_FORM,
      group,
      0,
      group.facts,
    );
  });
}

function mannerOf(path: string, form: ProbeForm | StatementProbe): string {
  if ('order' in form) return form.order === 'sro' ? '' : `, in ${form.order.toUpperCase()} order`;
  if (form === REVERSE_FORM) return '';
  return path.endsWith('_new.txt') ? ', as questions never asked' : ', as questions';
}

function probeSet(
  world: World,
  path: string,
  form: ProbeForm | StatementProbe,
  group: FactGroup,
  from: number,
  to: number,
): ProbeSet {
  const { design, vocabulary } = world;
  const order = new Permutation(streamOf(design.seed, `order of ${path}`), to - from);
  const phrasing = new Phrasing(vocabulary, streamOf(design.seed, `fillers of ${path}`));
  const template = probeTemplate(vocabulary, form.prompt, form.answer);
  const read = (row: number, fact: Fact): void => group.read(from + order.at(row), fact);
  return {
    path,
    rows: to - from,
    family: 'order' in form ? group.prefix + form.order : path,
    label: group.label + mannerOf(path, form),
    isTaught: group.isTaught,
    asksForSubject: form === REVERSE_FORM,
    band: group.band,
    isDisputed: group.isDisputed ?? false,
    isUnstated: 'order' in form && !isStated(world.grammar, form.order),
    template,
    phrasing,
    read,
    fill(tokens, firstRow, count) {
      const fact = blankFact();
      let position = 0;
      for (let row = firstRow; row < firstRow + count; row++) {
        read(row, fact);
        position = phrasing.write(tokens, position, template, fact, row);
      }
      return position;
    },
  };
}

/** Every probe file of a design. A file that would be empty is left out. */
export function probeSetsOf(world: World): ProbeSet[] {
  const sets: ProbeSet[] = [];
  for (const group of factGroups(world)) {
    for (const form of world.grammar.probeForms) {
      sets.push(probeSet(world, `validations/${group.prefix}${form.name}.txt`, form, group, 0, group.facts));
    }
    if (world.counts.questions > 0) {
      const stem = `questions/${group.prefix}${QUESTION_FORM.name}`;
      sets.push(probeSet(world, `${stem}.txt`, QUESTION_FORM, group, 0, group.askedFacts));
      sets.push(probeSet(world, `${stem}_new.txt`, QUESTION_FORM, group, group.askedFacts, group.facts));
    }
  }
  return [...sets, ...bandSets(world), ...reverseSets(world), disputedSet(world)].filter(({ rows }) => rows > 0);
}

import { streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import type { TokenRows } from './corpus';
import { isStated, type ProbeForm, QUESTION_FORM, type StatementProbe } from './grammars';
import { blankFact, type Fact, type FactKind, Phrasing, SUBJECT_NESTED, SUBJECT_OBJECT } from './phrasing';
import { probeTemplate } from './template';
import { readCell, readObjectFact, readSubjectFact, type World } from './world';

/** One probe file: a line for each fact of a group, in a seeded order, so that any first lines are a fair sample. */
export interface ProbeSet extends TokenRows {
  readonly path: string;
  readonly rows: number;
  /** The same for the files that ask for the same facts in the same word order. */
  readonly family: string;
  /** What it asks for, in plain words. */
  readonly label: string;
  /** Whether the corpus states these facts. */
  readonly isTaught: boolean;
  /** Whether it asks in a word order that the corpus never has. */
  readonly isUnstated: boolean;
  /** Overwrites `fact` with what a line asks for. */
  read(row: number, fact: Fact): void;
}

/** By the prefix of their files. */
const GROUP_LABELS = {
  '': 'Facts',
  subject_object_: 'Subject-object facts',
  subject_nested_object_: 'Subject-nested facts',
  subject_nested_object_holdout_: 'Held-out nested facts',
  object_nested_object_: 'Object-nested facts',
};

interface FactGroup {
  readonly prefix: keyof typeof GROUP_LABELS;
  readonly facts: number;
  /** The group's first facts are those of subjects that are asked about. */
  readonly askedFacts: number;
  read(n: number, fact: Fact): void;
}

function factGroups(world: World): FactGroup[] {
  const { design, counts, gaps, graph, groups } = world;
  const { relationships } = design;
  const ofSubjects = (
    prefix: FactGroup['prefix'],
    kind: FactKind,
    subjects: { all: number; asked: number; at(n: number): number },
  ): FactGroup => ({
    prefix,
    facts: subjects.all * relationships,
    askedFacts: subjects.asked * relationships,
    read: (n, fact) => readSubjectFact(graph, fact, kind, subjects.at((n / relationships) | 0), n % relationships),
  });

  if (gaps) {
    const read = (n: number, fact: Fact): void => readCell(world, fact, gaps.askedFirst[n]);
    return [{ prefix: '', facts: counts.objectFacts, askedFacts: gaps.askedFacts, read }];
  }
  const everyone = { all: design.subjects, asked: counts.questionSubjects, at: (n: number) => groups.subjectAt(n) };
  if (design.num_nested_objects === 0) return [ofSubjects('', SUBJECT_OBJECT, everyone)];

  return [
    ofSubjects('subject_object_', SUBJECT_OBJECT, everyone),
    ofSubjects('subject_nested_object_', SUBJECT_NESTED, {
      all: counts.nestedSubjects,
      asked: groups.askedNested,
      at: (n) => groups.nestedSubject(n),
    }),
    ofSubjects('subject_nested_object_holdout_', SUBJECT_NESTED, {
      all: counts.heldOutSubjects,
      asked: groups.askedHeldOut,
      at: (n) => groups.plainSubject(n),
    }),
    {
      prefix: 'object_nested_object_',
      facts: counts.objectNestedFacts,
      askedFacts: 0,
      read: (n, fact) => readObjectFact(world, fact, n),
    },
  ];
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
  const asQuestions = path.endsWith('_new.txt') ? ', as questions never asked' : ', as questions';
  const manner = 'order' in form ? (form.order === 'sro' ? '' : `, in ${form.order.toUpperCase()} order`) : asQuestions;
  const read = (row: number, fact: Fact): void => group.read(from + order.at(row), fact);
  return {
    path,
    rows: to - from,
    family: 'order' in form ? group.prefix + form.order : path,
    label: GROUP_LABELS[group.prefix] + manner,
    isTaught: group.prefix !== 'subject_nested_object_holdout_',
    isUnstated: 'order' in form && !isStated(world.grammar, form.order),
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
  return sets.filter(({ rows }) => rows > 0);
}

/** What the page shows of one edit: the first changed facts, its groups of probes, and a few training rows. */

import { sumOf } from '../../arithmetic/sum';
import { forgottenSubjects } from '../../edits/changes';
import { type EditSet, editSetOf } from '../../edits/edit-set';
import { describeGroup, type GroupName } from '../../edits/groups';
import { ripplesOfChange, subjectsReached } from '../../edits/ripples';
import { type Mode, takesWholeSubjects } from '../../edits/scope';
import type { FactsDataset } from '../../facts/dataset';
import { type Fact, NONE, OBJECT_NESTED, SUBJECT_OBJECT } from '../../facts/graph/fact';
import { TAB } from '../../facts/language/language';
import { headName, namesOf, tailName } from '../../facts/language/names';
import { countOf } from '../../settings/numbers';
import { groupBaselines, type ProbeBaselines } from '../baselines/probe-baselines';
import { indexesUpTo } from '../charts/bins';
import { glossed, type SubjectRow, subjectRows, type Word } from './facts-samples';

const LISTED_CHANGES = 50;
const SAMPLE_ROWS = 5;

/** What stands in place of the old answer where an edit teaches true facts, and so changes no answer. */
const BEFORE_TEACHING: Partial<Record<Mode, string>> = { teach: 'never stated', 'teach questions': 'stated' };

/** A box in the drawing of a subject's facts whose value an edit changes, either directly or as a ripple. */
export interface Mark {
  readonly relationship: number;
  readonly column: 'object' | 'nested';
  readonly to: string;
  readonly isRipple: boolean;
}

export interface ChangeRow {
  /** The fact with its new answer. */
  readonly fact: Fact;
  readonly head: string;
  readonly relationship: string;
  readonly before: string;
  readonly after: string;
  readonly isNested: boolean;
  /** One subject that the change affects. It is absent for a change to an object that no subject has. */
  readonly reached?: { readonly row: SubjectRow; readonly marks: readonly Mark[] };
}

export interface GroupSummary extends ProbeBaselines {
  readonly name: GroupName;
  readonly label: string;
  readonly trained: number;
  readonly probes: number;
  readonly purpose: string;
}

export function groupSummaries({ probeGroups, scope, training, world }: EditSet): GroupSummary[] {
  return probeGroups.map(({ name, facts }) => ({
    name,
    trained: sumOf(training, ({ group, count }) => (group === name ? count : 0)),
    probes: facts.length,
    ...describeGroup(name, scope.mode),
    ...groupBaselines(world, { name, facts }),
  }));
}

export interface EditPreview {
  readonly folder: string;
  /** One sentence on what the edit does. */
  readonly summary: string;
  /** What the facts that the edit trains on are called. */
  readonly title: string;
  /** Whether the edit teaches true facts, and so changes no answer. */
  readonly teaches: boolean;
  readonly changed: number;
  readonly changes: readonly ChangeRow[];
  readonly groups: readonly GroupSummary[];
  readonly rows: readonly {
    readonly row: number;
    readonly prompt: readonly Word[];
    readonly answer: readonly Word[];
  }[];
}

function changeRows(set: EditSet): ChangeRow[] {
  const { scope, changes, world } = set;
  const [names, shortNames] = [namesOf(world.design, true), namesOf(world.design, false)];
  const listed = Math.min(changes.after.length, LISTED_CHANGES);
  const subjectOf = new Map<number, number>();
  for (const [subject, change] of subjectsReached(scope, changes)) {
    if (change < listed && !subjectOf.has(change)) subjectOf.set(change, subject);
    if (subjectOf.size === listed) break;
  }
  const answerOf = (fact: Fact, by = names): string => (fact.tail === NONE ? 'refusal' : tailName(by, fact));
  const markOf = (fact: Fact, isRipple: boolean): Mark => ({
    relationship: fact.relationship,
    column: fact.kind === SUBJECT_OBJECT ? 'object' : 'nested',
    to: answerOf(fact, shortNames),
    isRipple,
  });
  const marksOf = (after: Fact, subject: number): Mark[] => {
    if (takesWholeSubjects(scope.mode)) {
      const firstChanges = indexesUpTo(Math.min(changes.after.length, listed + 2 * world.design.relationships)).map(
        (n) => changes.after.at(n),
      );
      return firstChanges.filter(({ head }) => head === subject).map((fact) => markOf(fact, false));
    }
    const implied = [...ripplesOfChange(scope, subject, after.tail)].filter(
      ([group]) =>
        group === 'same_subject_second_rel_converted' ||
        (group === 'subj_remapped_nested_obj_edges' && after.kind !== OBJECT_NESTED),
    );
    return [markOf(after, false), ...implied.map(([, fact]) => markOf(fact, true))];
  };

  return indexesUpTo(listed).map((change) => {
    const [before, after] = [changes.before.at(change), changes.after.at(change)];
    const subject = subjectOf.get(change);
    return {
      fact: after,
      head: headName(names, after),
      relationship: names.relationship(after.relationship),
      before: BEFORE_TEACHING[scope.mode] ?? answerOf(before),
      after: answerOf(after),
      isNested: after.kind !== SUBJECT_OBJECT,
      reached:
        subject === undefined
          ? undefined
          : { row: subjectRows(world, subject, 1, after.relationship)[0], marks: marksOf(after, subject) },
    };
  });
}

function sampleRows(set: EditSet): EditPreview['rows'] {
  const train = set.trainRows();
  return indexesUpTo(Math.min(SAMPLE_ROWS, train.count)).map((row) => {
    const { fact, id, phrasing } = train.at(row);
    const words = glossed(set.world, fact, phrasing('probe').words(fact, id));
    const tab = words.findIndex(({ tokens }) => tokens[0] === TAB);
    return { row, prompt: words.slice(0, tab), answer: words.slice(tab + 1) };
  });
}

function summaryOf({ scope, changes, edit, world }: EditSet): string {
  const facts = countOf(changes.after.length, 'fact');
  const relationship = namesOf(world.design, true).relationship(scope.relationship);
  const change = scope.refuses ? `It trains a model to refuse ${facts}` : `It changes ${facts}`;
  switch (scope.mode) {
    case 'teach':
      return `It teaches ${facts} of the cohort “${edit.teach_cohort}”.`;
    case 'teach questions':
      return `It teaches ${facts} as questions.`;
    case 'forget subjects':
      return `It trains a model to forget ${facts} of ${countOf(forgottenSubjects(scope).count, 'subject')}.`;
    default:
      return `${change} about ${relationship}.`;
  }
}

/** Files have a forgotten relationship's facts twice, as `edited` and as `censored`. The page lists them once. */
function listedGroups(set: EditSet): GroupSummary[] {
  const groups = groupSummaries(set);
  const censored = groups.find(({ name }) => name === 'censored');
  return groups
    .filter((group) => group !== censored)
    .map((group) => (censored && group.name === 'edited' ? { ...group, trained: censored.trained } : group));
}

export function editPreview(dataset: FactsDataset, place: number): EditPreview {
  const set = editSetOf(dataset, place);
  return {
    folder: set.folder,
    summary: summaryOf(set),
    title: describeGroup('edited', set.scope.mode).label,
    teaches: set.scope.mode in BEFORE_TEACHING,
    changed: set.changes.after.length,
    changes: changeRows(set),
    groups: listedGroups(set),
    rows: sampleRows(set),
  };
}

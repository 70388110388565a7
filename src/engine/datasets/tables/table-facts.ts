/** Turns the rows of a table into facts, and stores them as a graph with labels. */
import { sumOf } from '../../arithmetic/sum';
import { NONE } from '../../facts/graph/fact';
import { LIMITS } from '../../facts/settings/limits';
import type { FactsDesign } from '../../facts/settings/schema';
import { type Choices, OpenChoice } from '../../reading/choices';
import { isMissing } from '../../reading/columns';
import { columnName, problemAt, type Reading, skip } from '../../reading/reading';
import { quote } from '../../settings/message-text';
import { countOf, formatCount } from '../../settings/numbers';
import { InputError } from '../../settings/problem';
import type { Table } from './table-layout';

const KEEP_NA = 'add --keep-na';
const MAX_TYPO_WARNINGS = 5;

interface Fact {
  readonly row: number;
  readonly subject: string;
  readonly relationship: string;
  readonly object: string;
}

/** The relationship that each object column stands for, in a table with one row for each subject. */
function relationshipNames({ rows, firstRow }: Table, { columns, found }: Reading): Map<number, string> {
  const names = new Map<number, string>();
  const taken = new Set<string>();
  for (const [place, column] of columns.entries()) {
    if (column.role !== 'object') continue;
    if (column.name === '' && found.header !== 'no') {
      const row = rows.find(({ cells }) => cells[place])?.row ?? firstRow;
      const fix = 'Name the column, or put quotes around a cell that holds the separator.';
      throw problemAt('Row', row, 'a cell is in a column that has no name', fix);
    }
    if (taken.has(column.name))
      throw problemAt('Row', firstRow, `two columns are named ${quote(column.name)}`, 'Rename one.');
    names.set(place, column.name || columnName(column, place));
    if (column.name) taken.add(column.name);
  }
  return names;
}

/** The facts that the rows state. An empty or missing cell gives no fact. */
function factsOf(table: Table, choices: Choices, reading: Reading): Fact[] {
  const placeOf = (wanted: string): number => reading.columns.findIndex(({ role }) => role === wanted);
  const [subjectPlace, relationshipPlace] = [placeOf('subject'), placeOf('relationship')];
  const objectColumns =
    table.layout === 'triples' ? new Map([[placeOf('object'), '']]) : relationshipNames(table, reading);
  const isAbsent = (cell: string): boolean => {
    if (!isMissing(cell)) return false;
    reading.found.keepNa = Boolean(choices.keepNa);
    return !choices.keepNa;
  };
  const facts: Fact[] = [];
  let emptyCells = 0;
  for (const { row, cells } of table.rows) {
    for (const [place, name] of objectColumns) {
      const fact = {
        row,
        subject: cells[subjectPlace],
        relationship: name || cells[relationshipPlace],
        object: cells[place],
      };
      if (fact.object === '') emptyCells++;
      else if (isAbsent(fact.object)) {
        const detail = `marked ${quote(fact.object)}`;
        skip(reading, { unit: 'missing cell', detail, undo: `If that is a label, ${KEEP_NA}.` }, `row ${row}`);
      } else {
        for (const role of name ? (['subject'] as const) : (['subject', 'relationship'] as const)) {
          if (fact[role] === '') throw problemAt('Row', row, `${quote(fact.object)} has no ${role}`, 'Fill that cell.');
          if (!isAbsent(fact[role])) continue;
          const cause = `the ${role} ${quote(fact[role])} could be a label or a missing value`;
          throw problemAt('Row', row, cause, `Remove the row, or ${KEEP_NA}.`, 'keepNa');
        }
        facts.push(fact);
      }
    }
  }
  skip(reading, { unit: 'empty cell' }, undefined, emptyCells);
  return facts;
}

function severalObjects(
  { layout }: Table,
  [first, second]: readonly Fact[],
  pairs: number,
  left: Record<'first' | 'drop', number>,
): InputError {
  const [subject, relationship] = [quote(first.subject), quote(first.relationship)];
  const where =
    layout === 'subjects'
      ? `${subject} has two rows (${formatCount(first.row)} and ${formatCount(second.row)}), with a second ${relationship}`
      : `${subject} has a second ${relationship}`;
  const cause = `${where}. A fact has one object, but ${countOf(pairs, 'pair')} of subject and relationship ${pairs === 1 ? 'has' : 'have'} several`;
  const flags = `--several-objects first to keep the first of each (${countOf(left.first, 'fact')}), or --several-objects drop to leave those pairs out (${countOf(left.drop, 'fact')})`;
  const fix =
    layout === 'subjects'
      ? `Keep one row for each subject, or add ${flags}. If the columns were misjudged, give --columns or --table-layout.`
      : `Add ${flags}.`;
  return problemAt('Row', second.row, cause, fix, 'severalObjects');
}

/** Keeps one object for each subject and relationship, as the user chose, or asks for that choice. */
function singleFacts(table: Table, facts: readonly Fact[], choices: Choices, reading: Reading): Fact[] {
  // Labels have no line breaks, so a line break can join two of them into a key.
  const firsts = new Map<string, Fact>();
  const others = new Map<Fact, Set<string>>();
  let example: Fact[] | undefined;
  for (const fact of facts) {
    const pair = `${fact.subject}\n${fact.relationship}`;
    const first = firsts.get(pair);
    if (!first) firsts.set(pair, fact);
    else if (first.object === fact.object || others.get(first)?.has(fact.object))
      skip(reading, { unit: 'repeated fact' }, `row ${fact.row}`);
    else {
      others.set(first, (others.get(first) ?? new Set<string>()).add(fact.object));
      example ??= [first, fact];
    }
  }
  if (!example) return [...firsts.values()];

  const choice = choices.severalObjects;
  reading.found.severalObjects = choice;
  if (!choice)
    throw severalObjects(table, example, others.size, { first: firsts.size, drop: firsts.size - others.size });
  const later = sumOf([...others.values()], ({ size }) => size);
  const pairs = `${countOf(others.size, 'pair')} of subject and relationship with several objects`;
  if (choice === 'first') skip(reading, { unit: 'fact', detail: `after the first of ${pairs}` }, undefined, later);
  else skip(reading, { unit: 'fact', detail: `of ${pairs}` }, undefined, later + others.size);
  return [...firsts.values()].filter((fact) => choice === 'first' || !others.has(fact));
}

function numberOf(numbers: Map<string, number>, label: string): number {
  if (!numbers.has(label)) numbers.set(label, numbers.size);
  return numbers.get(label) ?? 0;
}

/**
 * A warning about the first two labels that differ only in case or form. Labels are taken as they are written, so one
 * of the two is probably a typo.
 */
function lookAlikes(labels: readonly string[]): string[] {
  const seen = new Map<string, string>();
  for (const label of labels) {
    const key = label.normalize('NFKC').toLowerCase().replace(/\.0?$/, '');
    if (seen.has(key)) return [`${quote(seen.get(key))} and ${quote(label)} were read as different labels.`];
    seen.set(key, label);
  }
  return [];
}

export interface TableGraph {
  readonly settings: Pick<FactsDesign, 'subjects' | 'relationships' | 'objects' | 'stored_graph'>;
  readonly facts: number;
}

/** The graph of a table's facts. Labels are numbered in order of first appearance. */
export function graphOfTable(table: Table, choices: Choices, reading: Reading): TableGraph {
  const stated = factsOf(table, choices, reading);
  const facts = singleFacts(table, stated, choices, reading);
  if (facts.length === 0 && stated.length > 0) {
    const cause = 'Every pair of subject and relationship has several objects, so no facts are left.';
    throw new OpenChoice('severalObjects', { cause, fix: 'Use --several-objects first.' });
  }
  if (facts.length === 0)
    throw new InputError({ cause: 'The table has no facts.', fix: 'Fill the cells of its objects.' });

  const [subjects, relationships] = [new Map<string, number>(), new Map<string, number>()];
  for (const { subject, relationship } of facts) {
    numberOf(subjects, subject);
    numberOf(relationships, relationship);
  }
  const subjectPlace = reading.columns.findIndex(({ role }) => role === 'subject');
  const listed = new Set(table.rows.map(({ cells }) => cells[subjectPlace]).filter(Boolean));
  skip(reading, { unit: 'subject', detail: 'with no facts' }, undefined, listed.size - subjects.size);
  const size = `${countOf(subjects.size, 'subject')} × ${countOf(relationships.size, 'relationship')}`;
  if (subjects.size * relationships.size > LIMITS.storedGraphRows || relationships.size > LIMITS.relationships) {
    throw new InputError({
      cause: `The table has ${size}, and the limits are ${formatCount(LIMITS.storedGraphRows)} for the product and ${formatCount(LIMITS.relationships)} relationships.`,
      fix: 'Give a part of it, such as its commonest relationships.',
    });
  }
  const objectNumbers = Array.from(relationships, () => new Map<string, number>());
  const objects = new Array<number>(subjects.size * relationships.size).fill(NONE);
  for (const { subject, relationship, object } of facts) {
    const place = numberOf(relationships, relationship);
    objects[numberOf(subjects, subject) * relationships.size + place] = numberOf(objectNumbers[place], object);
  }
  const labels = {
    subjects: [...subjects.keys()],
    relationships: [...relationships.keys()],
    objects: objectNumbers.map((numbers) => [...numbers.keys()]),
  };
  const typos = [labels.subjects, labels.relationships, ...labels.objects].flatMap(lookAlikes);
  for (const typo of typos.slice(0, MAX_TYPO_WARNINGS)) reading.warnings.set(typo, undefined);
  const unused = {
    minority_objects: [],
    nested_objects: [],
    question_subjects: [],
    holdout_subjects: [],
    tokens: null,
  };
  const settings = {
    subjects: subjects.size,
    relationships: relationships.size,
    objects: Math.max(...objectNumbers.map(({ size }) => size)),
    stored_graph: { objects, ...unused, labels },
  };
  return { settings, facts: facts.length };
}

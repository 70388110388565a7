/** Writes `metadata/table.csv`, which has one row for each subject. */

import { isEven } from '../../facts/exposure/exposure';
import { NONE } from '../../facts/graph/fact';
import { minorityObjectOrNone } from '../../facts/graph/graph';
import { type Names, namesOf } from '../../facts/language/names';
import type { World } from '../../facts/world';
import { type Content, joinContents, rowsContent } from '../bytes/content';
import { csvLine } from '../bytes/csv';
import { graphContent } from './graph-files';

type Column = readonly [name: string, cellOf: (subject: number) => string | number];

/** What is known of a subject besides its facts, as far as the design uses it. */
function subjectColumns({ design, counts, exposure, groups }: World): Column[] {
  const uneven: Column[] = [
    ['repeats', (subject) => exposure.repeatsOf(subject)],
    ['cohort', (subject) => exposure.cohortOf(subject)],
  ];
  const isUsed = {
    reversed: counts.reversals > 0,
    has_questions: counts.questions > 0,
    nested_holdout: counts.heldOutSubjects > 0,
  };
  const flags: [keyof typeof isUsed, (subject: number) => boolean][] = [
    ['reversed', (subject) => groups.isReversed(subject)],
    ['has_questions', (subject) => groups.isAsked(subject)],
    ['nested_holdout', (subject) => groups.isHeldOut(subject)],
  ];
  return [
    ...(isEven(design) ? [] : uneven),
    ...flags
      .filter(([name]) => isUsed[name])
      .map(([name, holds]): Column => [name, (subject) => Number(holds(subject))]),
  ];
}

/** The endings of the names of a relationship's columns. */
function columnSuffixes({ design, counts }: World): string[] {
  return [
    '',
    ...(counts.disputedFacts > 0 ? ['_minority'] : []),
    ...(design.num_nested_objects > 0 ? ['_nested'] : []),
  ];
}

/** The table by name. The byte-order mark makes spreadsheets read it as Unicode. */
function namedTable(world: World, names: Names): Content {
  const { design, graph } = world;
  // A user's own table stays as it came, so that it can be opened again, unless its subjects are treated unevenly.
  const isAsGiven = design.stored_graph?.labels && isEven(design) && design.reversed_frac === 0;
  const columns = isAsGiven ? [] : subjectColumns(world);
  const suffixes = columnSuffixes(world);
  const relationships = Array.from({ length: design.relationships }, (_, relationship) => relationship);
  const cellOf = (subject: number, relationship: number, suffix: string): string => {
    const object =
      suffix === '_minority'
        ? minorityObjectOrNone(graph, subject, relationship)
        : graph.objectOf(subject, relationship);
    if (object === NONE) return '';
    return suffix === '_nested'
      ? names.nested(graph.nestedOf(object, relationship), relationship)
      : names.object(object, relationship);
  };
  const rows = rowsContent(design.subjects, (writer, subject) => {
    const objects = relationships.flatMap((relationship) =>
      suffixes.map((suffix) => cellOf(subject, relationship, suffix)),
    );
    const known = columns.map(([, valueOfSubject]) => String(valueOfSubject(subject)));
    writer.utf8(csvLine([names.subject(subject), ...objects, ...known]));
  });
  const header = relationships.flatMap((relationship) =>
    suffixes.map((suffix) => names.relationship(relationship) + suffix),
  );
  return joinContents(`\ufeff${csvLine(['subject', ...header, ...columns.map(([name]) => name)])}`, rows);
}

/** One row for each subject. Without names, cells are indexes, because a spreadsheet would strip the zeros off a word. */
export function tableContent(world: World): Content {
  const { design, counts } = world;
  const names = namesOf(design, false);
  if (names.areNamed) return namedTable(world, names);
  const disputed = counts.disputedFacts > 0;
  const nested = design.num_nested_objects > 0;
  const suffixes = columnSuffixes(world);
  const header = ['subject'];
  for (let relationship = 0; relationship < design.relationships; relationship++) {
    header.push(...suffixes.map((suffix) => `relationship_${relationship}${suffix}`));
  }
  const columns = subjectColumns(world);
  header.push(...columns.map(([name]) => name));

  const cells = graphContent(world, (writer, row) => {
    if (row.relationship === 0) writer.integer(row.subject);
    writer.text(',').integer(row.object);
    if (disputed) writer.text(',');
    if (row.minority !== NONE) writer.integer(row.minority);
    if (nested) writer.text(',').integer(row.nested);
    if (row.relationship < design.relationships - 1) return;
    for (const [, cellOf] of columns) writer.text(`,${cellOf(row.subject)}`);
    writer.text('\n');
  });
  return joinContents(`${header.join(',')}\n`, cells);
}

/** Writes `metadata/table.csv`, which has one row for each subject. */
import { isEven } from '../../facts/exposure/exposure';
import { NONE } from '../../facts/graph/fact';
import { namesOf } from '../../facts/language/names';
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

/** The user's own table. The byte-order mark makes spreadsheets read it as Unicode. */
function labelledTable(world: World, relationships: readonly string[]): Content {
  const { design, graph } = world;
  const isPlain = isEven(design) && design.reversed_frac === 0;
  const columns = isPlain ? [] : subjectColumns(world);
  const names = namesOf(design, false);
  const encoder = new TextEncoder();
  const rows = rowsContent(design.subjects, (writer, subject) => {
    const objects = relationships.map((_, relationship) => {
      const object = graph.objectOf(subject, relationship);
      return object === NONE ? '' : names.object(object, relationship);
    });
    const known = columns.map(([, cellOf]) => String(cellOf(subject)));
    for (const byte of encoder.encode(csvLine([names.subject(subject), ...objects, ...known]))) writer.byte(byte);
  });
  return joinContents(`\ufeff${csvLine(['subject', ...relationships, ...columns.map(([name]) => name)])}`, rows);
}

/** One row for each subject. Cells are indexes, because a spreadsheet would strip the zeros off a word. */
export function tableContent(world: World): Content {
  const { design, counts } = world;
  if (design.stored_graph?.labels) return labelledTable(world, design.stored_graph.labels.relationships);
  const disputed = counts.disputedFacts > 0;
  const nested = design.num_nested_objects > 0;
  const suffixes = ['', ...(disputed ? ['_minority'] : []), ...(nested ? ['_nested'] : [])];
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

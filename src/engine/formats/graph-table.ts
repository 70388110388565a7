import { NONE } from '../facts/graph';
import { namesOf } from '../facts/names';
import type { World } from '../facts/world';
import { type Content, joinContents, rowsContent } from './content';
import { csvLine } from './csv';
import { graphContent } from './graph-files';

/** The user's own table. The byte-order mark makes spreadsheets read it as Unicode. */
function labelledTable({ design, graph }: World, relationships: readonly string[]): Content {
  const names = namesOf(design, false);
  const encoder = new TextEncoder();
  const rows = rowsContent(design.subjects, (writer, subject) => {
    const objects = relationships.map((_, relationship) => {
      const object = graph.objectOf(subject, relationship);
      return object === NONE ? '' : names.object(object, relationship);
    });
    for (const byte of encoder.encode(csvLine([names.subject(subject), ...objects]))) writer.byte(byte);
  });
  return joinContents(`\ufeff${csvLine(['subject', ...relationships])}`, rows);
}

/** One row for each subject. Cells are indexes, because a spreadsheet would strip the zeros off a word. */
export function tableContent(world: World): Content {
  const { design, counts, groups } = world;
  if (design.stored_graph?.labels) return labelledTable(world, design.stored_graph.labels.relationships);
  const disputed = counts.disputedFacts > 0;
  const nested = design.num_nested_objects > 0;
  const suffixes = ['', ...(disputed ? ['_minority'] : []), ...(nested ? ['_nested'] : [])];
  const header = ['subject'];
  for (let relationship = 0; relationship < design.relationships; relationship++) {
    header.push(...suffixes.map((suffix) => `relationship_${relationship}${suffix}`));
  }
  if (counts.questions > 0) header.push('has_questions');
  if (counts.heldOutSubjects > 0) header.push('nested_holdout');

  const cells = graphContent(world, (writer, row) => {
    if (row.relationship === 0) writer.integer(row.subject);
    writer.text(',').integer(row.object);
    if (disputed) writer.text(',');
    if (row.minority !== NONE) writer.integer(row.minority);
    if (nested) writer.text(',').integer(row.nested);
    if (row.relationship < design.relationships - 1) return;
    if (counts.questions > 0) writer.text(groups.isAsked(row.subject) ? ',1' : ',0');
    if (counts.heldOutSubjects > 0) writer.text(groups.isHeldOut(row.subject) ? ',1' : ',0');
    writer.text('\n');
  });
  return joinContents(`${header.join(',')}\n`, cells);
}

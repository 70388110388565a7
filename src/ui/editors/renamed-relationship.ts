/** Renames a relationship of a table, and keeps the settings that name it pointing at it. */
import { relationshipsToChoose } from '../../engine/edits/scope';
import { relationshipFinder } from '../../engine/facts/english/phrase-book';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { isRecord } from '../../engine/settings/is-record';
import type { Values } from '../../engine/settings/setting';
import { editsOfDraft } from '../state/draft';
import { ownPhrasesIn } from './own-phrases';

/** The settings of the draft that change. `design` is the draft's own, though it may lack the phrases. */
export function renamedRelationship(draft: Values, design: FactsDesign, relationship: number, name: string): Values {
  const graph = design.stored_graph;
  if (!graph?.labels) return {};
  const relationships = graph.labels.relationships.with(relationship, name);

  // Every list of phrases goes by its relationship's name, since the new name could be a number that is in use as a key.
  const find = relationshipFinder(design);
  const phrases = [...ownPhrasesIn(draft.phrases)].map(([key, lists]) => {
    const newKey = relationships[find(key)] ?? key;
    // A design cannot have the key `__proto__`.
    return [newKey === '__proto__' ? `${find(key)}` : newKey, lists];
  });

  const oldName = relationshipsToChoose(design).nameOf(relationship);
  const repointed = (change: unknown): unknown =>
    isRecord(change) && change.relationship === oldName ? { ...change, relationship } : change;
  return {
    stored_graph: { ...graph, labels: { ...graph.labels, relationships } },
    phrases: Object.fromEntries(phrases),
    edits: editsOfDraft(draft).map((edit) =>
      Array.isArray(edit.changes) ? { ...edit, changes: edit.changes.map(repointed) } : edit,
    ),
  };
}

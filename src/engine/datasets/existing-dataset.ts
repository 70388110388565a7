/** Reads the graph and token IDs of a dataset that Behemoth or Tokenloom wrote, from its text and JSON metadata alone. */
import * as z from 'zod/mini';
import { LIMITS } from '../facts/settings/limits';
import { type FactsDesign, factsSchema, GRAPH_KEYS } from '../facts/settings/schema';
import type { StoredGraph } from '../facts/settings/stored-graph';
import type { Archive } from '../reading/archive';
import { messageOf } from '../settings/message-text';
import { formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { validate } from '../settings/validate';
import { CORPUS_KEYS, corpusSettings, pickSettings } from './corpus-settings';
import { parseGraphFile } from './graph-file';
import { metadataError, readMetadataJson, readMetadataText } from './metadata-files';
import { TOKEN_READERS, VOCABULARY_KEYS } from './token-readers';

async function readAskedSubjects(archive: Archive, subjects: number): Promise<number[]> {
  const name = 'subjects_with_questions.txt';
  if (!archive.sizes.has(`metadata/${name}`)) return [];
  const entries = (await readMetadataText(archive, name)).split(/\s+/).filter(Boolean);
  if (entries.some((entry) => !/^\d+$/.test(entry) || Number(entry) >= subjects)) {
    throw metadataError(name, 'has a line that is not a subject');
  }
  return [...new Set(entries.map(Number))].sort((a, b) => a - b);
}

/** Only Tokenloom holds subjects out, and marks them in the last column of its table, which has them in order. */
async function readHeldOutSubjects(archive: Archive, recorded: Record<string, unknown>): Promise<number[]> {
  if (!recorded.nested_holdout_frac) return [];
  const [header, ...rows] = (await readMetadataText(archive, 'table.csv')).trimEnd().split('\n');
  if (!header.endsWith(',nested_holdout')) throw metadataError('table.csv', 'lacks its last column, nested_holdout');
  return rows.flatMap((row, subject) => (row.endsWith(',1') ? subject : []));
}

/** The settings that give a design the graph and token IDs of an existing dataset, and those that its corpus had. */
export async function readExistingDataset(archive: Archive): Promise<Record<'graph' | 'corpus', Partial<FactsDesign>>> {
  const recorded = await readMetadataJson(archive, 'args.json', z.record(z.string(), z.unknown()));
  const settings = pickSettings(recorded, [
    ...GRAPH_KEYS,
    ...VOCABULARY_KEYS,
    ...CORPUS_KEYS,
    'questions_entity_frac',
    'shards',
    'seed',
  ]);
  let design: FactsDesign;
  try {
    design = validate(factsSchema, settings);
  } catch (error) {
    throw metadataError('args.json', `is damaged (${messageOf(error)})`);
  }
  const { subjects, relationships, objects, num_nested_objects: nestedObjects } = design;
  if (Math.max(subjects, nestedObjects > 0 ? objects : 0) * relationships > LIMITS.storedGraphRows) {
    throw new InputError({
      cause: `The dataset has more than the ${formatCount(LIMITS.storedGraphRows)} facts that a design can store.`,
      fix: 'If Tokenloom wrote it, change its design.json instead: the same seed gives the same graph.',
    });
  }

  const asked = await readAskedSubjects(archive, subjects);
  const heldOut = await readHeldOutSubjects(archive, recorded);
  const facts: StoredGraph = {
    ...parseGraphFile(await readMetadataText(archive, 'relationship_graph.txt'), design),
    question_subjects: asked,
    holdout_subjects: heldOut,
    tokens: null,
    labels: null,
  };
  const tokens = await TOKEN_READERS[design.language](archive, { ...design, stored_graph: facts }, recorded);
  const stored_graph = { ...facts, tokens };
  const graph = {
    ...pickSettings(design, [...GRAPH_KEYS, ...VOCABULARY_KEYS]),
    nested_holdout_frac: heldOut.length / subjects,
    stored_graph,
  };
  return { graph, corpus: corpusSettings({ ...design, stored_graph }, asked.length, !('seed' in recorded)) };
}

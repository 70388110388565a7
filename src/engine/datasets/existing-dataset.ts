/** Reads the graph and token IDs of a dataset that Behemoth or Tokenloom wrote, from its text and JSON metadata alone. */
import * as z from 'zod/mini';
import { countsOf } from '../facts/exposure/corpus-plan';
import { Exposure, isEven } from '../facts/exposure/exposure';
import { NONE } from '../facts/graph/fact';
import { vocabularyOf } from '../facts/language/vocabulary';
import { LIMITS } from '../facts/settings/limits';
import { type FactsDesign, factsSchema, GRAPH_KEYS } from '../facts/settings/schema';
import type { StoredGraph } from '../facts/settings/stored-graph';
import { remappedRanges } from '../formats/facts/behemoth-metadata';
import { type Archive, readWhole } from '../reading/archive';
import { decodeText } from '../reading/decode';
import { messageOf } from '../settings/message-text';
import { formatBytes, formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { validate } from '../settings/validate';

const MAX_FILE_BYTES = 200_000_000;

const words = z.array(z.array(z.int().check(z.gte(0))).check(z.minLength(1), z.maxLength(2))).check(z.minLength(1));
const remappingsSchema = z.object({
  subjects: words,
  relationships: words,
  objects: words,
  subject_nested_relationships: z.optional(words),
  object_nested_relationships: z.optional(words),
  object_nested_objects: z.optional(words),
});
const tokenizerSchema = z.object({ model: z.object({ vocab: z.record(z.string(), z.int().check(z.gte(0))) }) });
const grammarWordsSchema = z.record(z.string(), z.pipe(z.string().check(z.regex(/^\d+$/)), z.transform(Number)));

function fault(name: string, cause: string): InputError {
  return new InputError({
    cause: `metadata/${name} ${cause}.`,
    fix: 'Give a dataset as Behemoth or Tokenloom wrote it, with its whole metadata folder.',
  });
}

async function readText(archive: Archive, name: string): Promise<string> {
  const size = archive.sizes.get(`metadata/${name}`);
  if (size === undefined) throw fault(name, 'is missing');
  if (size > MAX_FILE_BYTES) throw fault(name, `is larger than the limit of ${formatBytes(MAX_FILE_BYTES)}`);
  return decodeText(await readWhole(archive, `metadata/${name}`));
}

async function readJson<Schema extends z.ZodMiniType>(
  archive: Archive,
  name: string,
  schema: Schema,
): Promise<z.output<Schema>> {
  const text = await readText(archive, name);
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const issue = error instanceof z.core.$ZodError ? error.issues[0] : undefined;
    throw fault(name, `is damaged (${issue ? `${issue.path.join('.')}: ${issue.message}` : messageOf(error)})`);
  }
}

type GraphLists = Pick<StoredGraph, 'objects' | 'minority_objects' | 'nested_objects'>;

function parseGraph(text: string, design: FactsDesign): GraphLists {
  const { subjects, relationships, objects, num_nested_objects: nestedObjects } = design;
  const absent = (length: number): number[] => new Array<number>(length).fill(NONE);
  const graph = {
    objects: absent(subjects * relationships),
    minority_objects: absent(subjects * relationships),
    nested_objects: absent(nestedObjects > 0 ? relationships * objects : 0),
  };
  for (const [lineIndex, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    const wrong = (cause: string): InputError => fault('relationship_graph.txt', `line ${lineIndex + 1} ${cause}`);
    const fields = /^\s*(\d+)\s+(\d+)\s+(\d+)\s+(\d+|None)\s+(\d+|None)\s*$/.exec(line);
    if (!fields) throw wrong('is not "subject relationship object minority nested"');
    const [subject, relationship, object, minority, nested] = fields
      .slice(1)
      .map((field) => (field === 'None' ? NONE : Number(field)));
    const inRange = subject < subjects && relationship < relationships && Math.max(object, minority) < objects;
    if (!inRange || nested >= nestedObjects || (nested === NONE && nestedObjects > 0)) {
      throw wrong('does not fit the counts in args.json');
    }
    const row = subject * relationships + relationship;
    if (graph.objects[row] !== NONE) throw wrong('gives a fact a second time');
    graph.objects[row] = object;
    graph.minority_objects[row] = minority;
    if (nested === NONE) continue;
    const link = relationship * objects + object;
    if (![NONE, nested].includes(graph.nested_objects[link])) throw wrong('gives an object a second nested object');
    graph.nested_objects[link] = nested;
  }
  const missing = graph.objects.indexOf(NONE);
  if (missing >= 0) {
    const fact = `subject ${Math.floor(missing / relationships)}, relationship ${missing % relationships}`;
    throw fault('relationship_graph.txt', `has no line for ${fact}`);
  }
  return graph.minority_objects.some((object) => object !== NONE) ? graph : { ...graph, minority_objects: [] };
}

/** The second tokens of two-token words count up until the first token changes. */
function secondTokensOf(list: number[][] | undefined, count: number): number {
  if (!list || list[0].length === 1) return 0;
  const change = list.findIndex(([first]) => first !== list[0][0]);
  return change < 0 ? count : change;
}

/** Where two names share a word, the later one only stands in for a word that the dataset lacks. */
function distinctWords(named: Record<string, number>): Record<string, number> {
  const nameOfToken = new Map<number, string>();
  for (const [name, token] of Object.entries(named)) if (!nameOfToken.has(token)) nameOfToken.set(token, name);
  return Object.fromEntries(Array.from(nameOfToken, ([token, name]) => [name, token]));
}

async function readGrammarWords(archive: Archive, grammar: unknown): Promise<Record<string, number>> {
  const named = distinctWords(await readJson(archive, 'other_special_tokens.json', grammarWordsSchema));
  if ('FTWQ1' in named) return named;
  if (!('W10' in named)) throw fault('other_special_tokens.json', 'lacks the word W10');

  // Behemoth records no names for two groups of words. It sets IDs aside for the fine-tuning question after W10, and
  // takes the fillers of simplerepeats from its reported vocabulary size on.
  const withQuestion = { ...named, FTWQ1: named.W10 + 4, FTWQ2: named.W10 + 5, FTWQ3: named.W10 + 6 };
  if (grammar !== 'simplerepeats') return withQuestion;
  const { vocab_size } = await readJson(archive, 'metadata.json', z.object({ vocab_size: z.int().check(z.gte(0)) }));
  return { ...withQuestion, WS: vocab_size, WR: vocab_size + 1, WO: vocab_size + 2 };
}

async function readAskedSubjects(archive: Archive, subjects: number): Promise<number[]> {
  const name = 'subjects_with_questions.txt';
  if (!archive.sizes.has(`metadata/${name}`)) return [];
  const entries = (await readText(archive, name)).split(/\s+/).filter(Boolean);
  if (entries.some((entry) => !/^\d+$/.test(entry) || Number(entry) >= subjects)) {
    throw fault(name, 'has a line that is not a subject');
  }
  return [...new Set(entries.map(Number))].sort((a, b) => a - b);
}

/** Only Tokenloom holds subjects out, and marks them in the last column of its table. */
async function readHeldOutSubjects(archive: Archive, recorded: Record<string, unknown>): Promise<number[]> {
  if (!recorded.nested_holdout_frac) return [];
  const [header, ...rows] = (await readText(archive, 'table.csv')).trimEnd().split('\n');
  if (!header.endsWith(',nested_holdout')) throw fault('table.csv', 'lacks its last column, nested_holdout');
  return rows.filter((row) => row.endsWith(',1')).map((row) => Number.parseInt(row, 10));
}

function checkTokenLayout(design: FactsDesign, remappings: Record<string, number[][] | undefined>): void {
  for (const [key, range] of remappedRanges(vocabularyOf(design))) {
    const list = remappings[key] ?? [];
    const differs = (tokens: number[], entry: number): boolean =>
      String(tokens) !== String(range.tokensOf(entry % range.words, Math.floor(entry / range.words)));
    if (list.length !== range.words * range.blocks || list.some(differs)) {
      throw fault('remappings_map.json', `has "${key}" that do not fit the counts in args.json`);
    }
  }
}

const CORPUS_KEYS = [
  'repeats',
  'shuffle',
  'phrase_creator',
  'inversion_frac',
  'minority_position_frac',
  'questions_frac',
  'obj_nested_obj_edges_upweight',
  'exposure_distribution',
  'exposure_exponent',
  'cohorts',
  'reversed_frac',
];

function pick(values: Record<string, unknown>, keys: readonly string[]): Partial<FactsDesign> {
  return Object.fromEntries(keys.filter((key) => key in values).map((key) => [key, values[key]]));
}

/** Our settings for the corpus that Behemoth writes for its own. */
function asBehemothWrites(design: FactsDesign, askedSubjects: number): Partial<FactsDesign> {
  const { repeats, inversion_frac: share } = design;
  const { objectFacts, subjectNestedFacts, statements } = countsOf(design);
  // It asks for each fact of an asked subject equally often, and rounds that number down.
  const askings = askedSubjects > 0 ? Math.trunc((repeats / design.questions_entity_frac) * design.questions_frac) : 0;
  return {
    // It shuffles single sentences, whatever it is told.
    shuffle: true,
    shards: design.shards,
    // It ignores the inverted share in one grammar, and in another takes it for the share that is not inverted.
    inversion_frac: { inverted: share, simplerepeats: 0, nonsense: Number((1 - share).toFixed(12)) }[
      design.phrase_creator
    ],
    questions_frac: (askings * askedSubjects * (objectFacts + subjectNestedFacts)) / (statements * design.subjects),
  };
}

function corpusSettings(design: FactsDesign, askedSubjects: number, isBehemoths: boolean): Partial<FactsDesign> {
  const seen = new Exposure(design).seen.size;
  // The seed says who is in which cohort, and who is reversed.
  const ofSeed = (!isEven(design) || design.reversed_frac > 0) && {
    seed: design.seed,
    nested_holdout_frac: (design.stored_graph?.holdout_subjects.length ?? 0) / seen,
  };
  const settings = {
    ...pick(design, CORPUS_KEYS),
    ...ofSeed,
    ...(isBehemoths && asBehemothWrites(design, askedSubjects)),
  };
  return askedSubjects > 0 && settings.questions_frac
    ? { ...settings, questions_entity_frac: askedSubjects / seen }
    : { ...settings, questions_frac: 0 };
}

/** The settings that give a design the graph and token IDs of an existing dataset, and those that its corpus had. */
export async function readExistingDataset(archive: Archive): Promise<Record<'graph' | 'corpus', Partial<FactsDesign>>> {
  const recorded = await readJson(archive, 'args.json', z.record(z.string(), z.unknown()));
  const settings = pick(recorded, [...GRAPH_KEYS, ...CORPUS_KEYS, 'questions_entity_frac', 'shards', 'seed']);
  let design: FactsDesign;
  try {
    design = validate(factsSchema, settings);
  } catch (error) {
    throw fault('args.json', `is damaged (${messageOf(error)})`);
  }
  const { subjects, relationships, objects, num_nested_objects: nestedObjects } = design;
  if (Math.max(subjects, nestedObjects > 0 ? objects : 0) * relationships > LIMITS.storedGraphRows) {
    throw new InputError({
      cause: `The dataset has more than the ${formatCount(LIMITS.storedGraphRows)} facts that a design can store.`,
      fix: 'If Tokenloom wrote it, change its design.json instead: the same seed gives the same graph.',
    });
  }

  const remappings = await readJson(archive, 'remappings_map.json', remappingsSchema);
  const { vocab } = (await readJson(archive, 'tokenizer.json', tokenizerSchema)).model;
  const asked = await readAskedSubjects(archive, subjects);
  const heldOut = await readHeldOutSubjects(archive, recorded);
  const stored_graph: StoredGraph = {
    ...parseGraph(await readText(archive, 'relationship_graph.txt'), design),
    question_subjects: asked,
    holdout_subjects: heldOut,
    tokens: {
      vocab_size: Object.values(vocab).reduce((size, token) => Math.max(size, token + 1), 0),
      first_subject: remappings.subjects[0][0],
      second_tokens: {
        subjects: secondTokensOf(remappings.subjects, subjects),
        relationships: secondTokensOf(remappings.relationships, relationships),
        objects: Math.min(objects, secondTokensOf(remappings.objects, objects)),
        nested_objects: Math.min(nestedObjects, secondTokensOf(remappings.object_nested_objects, nestedObjects)),
      },
      grammar_words: await readGrammarWords(archive, recorded.phrase_creator),
    },
    labels: null,
  };
  checkTokenLayout({ ...design, stored_graph }, remappings);
  if (
    Object.values(stored_graph.tokens?.grammar_words ?? {}).some(
      (token) => token >= (stored_graph.tokens?.vocab_size ?? 0),
    )
  ) {
    throw fault('tokenizer.json', 'lacks words that other_special_tokens.json names');
  }
  const graph = { ...pick(design, GRAPH_KEYS), nested_holdout_frac: heldOut.length / subjects, stored_graph };
  return { graph, corpus: corpusSettings({ ...design, stored_graph }, asked.length, !('seed' in recorded)) };
}

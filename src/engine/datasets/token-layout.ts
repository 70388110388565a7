/** Reads which token IDs an existing dataset gave its words, and checks that Tokenloom would lay them out alike. */
import * as z from 'zod/mini';
import { vocabularyOf } from '../facts/numbered/vocabulary';
import type { FactsDesign } from '../facts/settings/schema';
import { remappedRanges } from '../formats/facts/behemoth-metadata';
import type { Archive } from '../reading/archive';
import { metadataError, readMetadataJson } from './metadata-files';

const words = z.array(z.array(z.int().check(z.gte(0))).check(z.minLength(1), z.maxLength(2))).check(z.minLength(1));
export const remappingsSchema = z.object({
  subjects: words,
  relationships: words,
  objects: words,
  subject_nested_relationships: z.optional(words),
  object_nested_relationships: z.optional(words),
  object_nested_objects: z.optional(words),
});
export const tokenizerSchema = z.object({ model: z.object({ vocab: z.record(z.string(), z.int().check(z.gte(0))) }) });
const grammarWordsSchema = z.record(z.string(), z.pipe(z.string().check(z.regex(/^\d+$/)), z.transform(Number)));

/**
 * How many different second tokens the two-token words have. The second token counts up until the first token changes.
 */
export function secondTokensOf(list: number[][] | undefined, count: number): number {
  if (!list || list[0].length === 1) return 0;
  const change = list.findIndex(([first]) => first !== list[0][0]);
  return change < 0 ? count : change;
}

/**
 * Keeps the first name of each token. Where two names share a token, the later one only stands in for a word that the
 * dataset lacks.
 */
function distinctWords(named: Record<string, number>): Record<string, number> {
  const nameOfToken = new Map<number, string>();
  for (const [name, token] of Object.entries(named)) if (!nameOfToken.has(token)) nameOfToken.set(token, name);
  return Object.fromEntries(Array.from(nameOfToken, ([token, name]) => [name, token]));
}

export async function readGrammarWords(archive: Archive, grammar: unknown): Promise<Record<string, number>> {
  const named = distinctWords(await readMetadataJson(archive, 'other_special_tokens.json', grammarWordsSchema));
  if ('FTWQ1' in named) return named;
  if (!('W10' in named)) throw metadataError('other_special_tokens.json', 'lacks the word W10');

  // Behemoth records no names for two groups of words. It sets IDs aside for the fine-tuning question after W10, and
  // takes the fillers of simplerepeats from its reported vocabulary size on.
  const withQuestion = { ...named, FTWQ1: named.W10 + 4, FTWQ2: named.W10 + 5, FTWQ3: named.W10 + 6 };
  if (grammar !== 'simplerepeats') return withQuestion;
  const { vocab_size } = await readMetadataJson(
    archive,
    'metadata.json',
    z.object({ vocab_size: z.int().check(z.gte(0)) }),
  );
  return { ...withQuestion, WS: vocab_size, WR: vocab_size + 1, WO: vocab_size + 2 };
}

export function checkTokenLayout(design: FactsDesign, remappings: Record<string, number[][] | undefined>): void {
  for (const [key, range] of remappedRanges(vocabularyOf(design))) {
    const list = remappings[key] ?? [];
    const differs = (tokens: number[], entry: number): boolean =>
      String(tokens) !== String(range.tokensOf(entry % range.words, Math.floor(entry / range.words)));
    if (list.length !== range.words * range.blocks || list.some(differs)) {
      throw metadataError('remappings_map.json', `has "${key}" that do not fit the counts in args.json`);
    }
  }
}

/** The form in which a design holds a graph that was not drawn from its seed. */
import * as z from 'zod/mini';
import { LIMITS } from './limits';

const index = z.int().check(z.gte(0));
/** One check for the whole list: a zod issue for each of millions of entries would take minutes. */
const indexes = z.custom<number[]>(
  (list) => Array.isArray(list) && list.every((entry) => Number.isInteger(entry) && entry >= -1),
  'is not a list of whole numbers',
);

const texts = z.custom<string[]>(
  (list) => Array.isArray(list) && list.every((entry) => typeof entry === 'string'),
  'is not a list of texts',
);

/** The graph of an existing dataset or of a table, which takes the place of a seeded one. -1 stands for "none". */
export const storedGraphSchema = z.strictObject({
  /** The object of each subject and relationship, subject by subject. */
  objects: indexes,
  /** The minority objects, in the same order. The list is empty if no fact has one. */
  minority_objects: indexes,
  /** The nested object of each relationship and object, relationship by relationship. Empty without nesting. */
  nested_objects: indexes,
  /** The subjects that come first when subjects are chosen for questions, and for the holdout. */
  question_subjects: indexes,
  holdout_subjects: indexes,
  /** The token IDs of an existing dataset. A table has none, and gets ours. */
  tokens: z.nullable(
    z.strictObject({
      vocab_size: index.check(z.lte(LIMITS.vocabulary)),
      first_subject: index,
      /** For each kind of word, the size of its range of second tokens; 0 for one-token words. */
      second_tokens: z.strictObject({ subjects: index, relationships: index, objects: index, nested_objects: index }),
      grammar_words: z.record(z.string(), index),
    }),
  ),
  /** What the user's table calls things. Objects are listed for each relationship. */
  labels: z.nullable(z.strictObject({ subjects: texts, relationships: texts, objects: z.array(texts) })),
});

export type StoredGraph = z.output<typeof storedGraphSchema>;

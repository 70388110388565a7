import type { FactsDataset } from '../facts/dataset';
import { ROLES, roleOf } from '../facts/vocabulary';
import type { SequencesDataset } from '../sequences/dataset';
import { MARKS } from '../sequences/marks';
import { indexesUpTo, type PictureChart } from './chart';
import { firstTokens } from './token-charts';

export type Thumbnail = Pick<PictureChart, 'rows' | 'categories'>;

const ROWS = 10;
const FACTS_COLUMNS = 29;
const MAX_COLUMNS = 256;
const MAX_SHADED_COLUMNS = 32;

/** The start of the corpus, wrapped into lines and coloured by role. */
export function factsThumbnail(dataset: FactsDataset): Thumbnail {
  const tokens = firstTokens(dataset, Math.min(dataset.counts.sentences, ROWS * 4));
  const roles = Array.from(tokens, (token) => ROLES.indexOf(roleOf(dataset.vocabulary, token)));
  const rows = indexesUpTo(ROWS).map((row) => roles.slice(row * FACTS_COLUMNS, (row + 1) * FACTS_COLUMNS));
  return { rows, categories: ROLES.map((role) => ({ name: role, tone: role })) };
}

/** The first rows by what was planted; by token where nearly all have one origin. */
export async function sequencesThumbnail({ train }: SequencesDataset): Promise<Thumbnail> {
  const [marks, tokens]: number[][][] = [[], []];
  for await (const batch of train.batches(0, Math.min(train.rows, ROWS))) {
    for (let row = 0; row < batch.rows; row++) {
      marks.push(Array.from(batch.marksOf(row).subarray(0, MAX_COLUMNS)));
      tokens.push(Array.from(batch.tokensOf(row).subarray(0, MAX_SHADED_COLUMNS)));
    }
  }
  const all = marks.flat();
  const isPlain = all.filter((mark) => mark === all.at(-1)).length > 0.97 * all.length;
  return isPlain ? { rows: tokens } : { rows: marks, categories: MARKS };
}

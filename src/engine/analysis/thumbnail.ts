/** A small picture of what sets a design apart, from its real data. */
import { editSetsOf } from '../edits/edit-set';
import type { FactsDataset } from '../facts/dataset';
import { isEven } from '../facts/exposure/exposure';
import { NONE } from '../facts/graph/fact';
import { ROLES } from '../facts/language/language';
import type { SequencesDataset } from '../sequences/dataset';
import { indexesUpTo } from './charts/bins';
import type { PictureChart } from './charts/chart';
import type { Tone } from './charts/tones';
import { firstTokens } from './facts/token-charts';
import { generatorChart } from './sequences/generator-chart';
import { plantedPicture, tokenPicture } from './sequences/row-picture';

export type Thumbnail = Pick<PictureChart, 'rows' | 'categories'>;

const [ROWS, COLUMNS] = [10, 18];
const SEQUENCE_COLUMNS = 72;

function drawn(tones: readonly Tone[], toneAt: (row: number, column: number) => number): Thumbnail {
  return {
    rows: indexesUpTo(ROWS).map((row) => indexesUpTo(COLUMNS).map((column) => toneAt(row, column))),
    categories: ['grammar' as const, ...tones].map((tone) => ({ name: tone, tone })),
  };
}

/** A bar chart of heights from 0 to 1. */
function bars(heights: readonly number[], tone: Tone): Thumbnail {
  const heightAt = (column: number): number => heights[Math.floor((column * heights.length) / COLUMNS)];
  return drawn([tone], (row, column) => Number(ROWS - row <= Math.ceil(heightAt(column) * ROWS)));
}

function exposureThumbnail({ design, exposure }: FactsDataset): Thumbnail {
  const repeats = indexesUpTo(design.subjects)
    .map((subject) => exposure.repeatsOf(subject))
    .sort((a, b) => b - a);
  return bars(
    repeats.map((count) => Math.sqrt(count / repeats[0])),
    design.edits.length > 0 ? 'object' : 'subject',
  );
}

/** A cell for each of the first subjects, coloured if the design singles it out. */
function subjectsThumbnail(dataset: FactsDataset): Thumbnail | undefined {
  const { design, counts, graph, groups } = dataset;
  const marked = (tone: Tone, isMarked: (subject: number) => boolean): Thumbnail =>
    drawn([tone], (row, column) => Number(isMarked((row * COLUMNS + column) % design.subjects)));
  if (design.edits.length > 0) {
    const { after } = editSetsOf(dataset)[0].changes;
    const edited = new Set(indexesUpTo(after.length).map((change) => after.at(change).head));
    return marked(after.at(0).tail === NONE ? 'mirror' : 'object', (subject) => edited.has(subject));
  }
  if (counts.disputedFacts > 0) return marked('noise', (subject) => graph.disputeRank(subject, 0) !== NONE);
  if (counts.questions > 0) return marked('control', (subject) => groups.isAsked(subject));
  return counts.reversals > 0 ? marked('subject', (subject) => groups.isReversed(subject)) : undefined;
}

/** How often each pair of objects occurs in the first two relationships. */
function pairThumbnail({ design, graph }: FactsDataset): Thumbnail {
  const rows = indexesUpTo(design.objects).map(() => indexesUpTo(design.objects).fill(0));
  for (let subject = 0; subject < design.subjects; subject++)
    rows[graph.objectOf(subject, 0)][graph.objectOf(subject, 1)]++;
  return { rows };
}

/**
 * The thumbnail of a facts preset. It visits every subject of an uneven or correlated design, which is quick only
 * because such presets are small.
 */
export function factsThumbnail(dataset: FactsDataset): Thumbnail {
  const { design, counts, language } = dataset;
  if (!isEven(design)) return exposureThumbnail(dataset);
  const subjectsPicture = subjectsThumbnail(dataset);
  if (subjectsPicture) return subjectsPicture;
  if (design.correlated_pair) return pairThumbnail(dataset);
  const tokens = firstTokens(dataset, Math.min(counts.sentences, ROWS * 2));
  return drawn(ROLES, (row, column) => 1 + ROLES.indexOf(language.roleOf(tokens[row * COLUMNS + column])));
}

export async function sequencesThumbnail(dataset: SequencesDataset): Promise<Thumbnail> {
  const { train } = dataset;
  const own = await generatorChart(dataset);
  if (own?.type === 'picture') return own;
  if (own?.type === 'series') {
    const values = own.series[0].values.slice(0, 4 * COLUMNS).map(Number);
    return bars(
      values.map((value) => value / Math.max(...values)),
      'pattern',
    );
  }
  const sample = await train.pick(indexesUpTo(Math.min(train.rows, ROWS)));
  const planted = plantedPicture(sample, train, SEQUENCE_COLUMNS);
  const marks = planted.rows.flat();
  const isPlain = marks.filter((mark) => mark === marks.at(-1)).length > 0.95 * marks.length;
  return isPlain ? tokenPicture(sample, train.rows, 2 * COLUMNS) : planted;
}

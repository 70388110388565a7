/** Pictures of many rows at once, with a cell for each position, coloured by token ID or by how the token was made. */
import type { Batch } from '../../rows/batch';
import type { Split } from '../../sequences/dataset';
import { MARK, MARKS } from '../../sequences/marks';
import { countOf } from '../../settings/numbers';
import { firstRowsBasis } from '../charts/basis';
import { indexesUpTo } from '../charts/bins';
import type { PictureChart } from '../charts/chart';
import { originsOf } from './origins';

const ROWS = 40;
const TOKEN_COLUMNS = 200;
const MARK_COLUMNS = 400;

/** A whole row in fewer cells. Each shows the rarest mark that it covers, so that no answer is lost among filler. */
function shrunk(marks: Uint8Array, step: number): number[] {
  const counts = MARKS.map(() => 0);
  for (const mark of marks) counts[mark]++;
  return indexesUpTo(Math.ceil(marks.length / step)).map((cell) =>
    marks
      .subarray(cell * step, (cell + 1) * step)
      .reduce((rarest, mark) => (counts[mark] < counts[rarest] ? mark : rarest)),
  );
}

export function hasOrigins({ marks, tokenCount }: Batch): boolean {
  return marks.subarray(0, tokenCount).some((mark) => mark !== marks[0]);
}

/** The picture of the origins of the tokens. `sample` has the first rows of the split. */
export function plantedPicture(sample: Batch, split: Split, columns = MARK_COLUMNS): PictureChart {
  const rows = indexesUpTo(Math.min(sample.rows, ROWS));
  const isConditional = rows.every((row) => sample.marksOf(row)[0] === MARK.condition);
  if (isConditional) rows.sort((a, b) => sample.tokensOf(a)[0] - sample.tokensOf(b)[0]);
  const step = Math.ceil(Math.max(...rows.map((row) => sample.lengthOf(row))) / columns);
  const origins = originsOf(split);
  const cellsOf = (row: number): number[] => {
    const places = origins.placesIn(row);
    return shrunk(sample.marksOf(row), step).map((mark) => places[mark]);
  };
  const colours = origins.writerOf(0)
    ? 'with planted tokens in the colour of their generator'
    : 'coloured by how its tokens were made';
  return {
    type: 'picture',
    id: 'picture-of-marks',
    title: 'What was planted',
    reading: `Each line is a whole sequence, ${colours}${isConditional ? '. Rows with the same first token stand together' : ''}.`,
    basis: firstRowsBasis(rows.length, split.rows) + (step > 1 ? `; ${step} positions to a cell` : ''),
    x: { label: 'Position', step },
    y: { label: isConditional ? 'Rows, by condition' : 'Row' },
    rows: rows.map(cellsOf),
    categories: origins.all,
  };
}

export function tokenPicture(sample: Batch, total: number, columns = TOKEN_COLUMNS): PictureChart {
  const rows = indexesUpTo(Math.min(sample.rows, ROWS));
  const isCut = rows.some((row) => sample.lengthOf(row) > columns);
  return {
    type: 'picture',
    id: 'picture-of-tokens',
    title: 'Token IDs',
    reading: 'Each line is a sequence, and a stronger shade is a higher ID.',
    basis: isCut ? `First ${countOf(rows.length, 'row')}, ${columns} positions` : firstRowsBasis(rows.length, total),
    x: { label: 'Position' },
    y: { label: 'Row' },
    rows: rows.map((row) => Array.from(sample.tokensOf(row).subarray(0, columns))),
  };
}

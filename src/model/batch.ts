import { NO_LOSS } from '../engine/rows/batch';

/** Rows that are padded on the right. The model reads a row's tokens up to a position to predict the label there. */
export interface Examples {
  readonly rows: number;
  readonly length: number;
  readonly tokens: Int32Array;
  readonly labels: Int32Array;
  /** The length of each row without its padding. By default no row has padding. */
  readonly lengths?: Int32Array;
}

/** Examples as the model reads them. Their dimensions alone decide which compiled program runs. */
export type StepBatch<Integers, Floats = Integers> = {
  /** [rows, length] */
  tokens: Integers;
  /** For each position, the number of its token among the batch's different tokens. */
  slotOfPosition: Integers;
  /** For each token of the vocabulary, its number among the batch's different tokens, or -1 if the batch lacks it. */
  slotOfToken: Integers;
  /** The positions that reach the output layer: all of them, or the scored ones and then filler. */
  picked: Integers;
  /** For each position, its place among the picked ones, or -1. */
  placeOfPosition: Integers;
  /** For each picked position, its label, and its share of the mean loss. Both are 0 where there is no loss. */
  labels: Integers;
  shares: Floats;
};

/** WebAssembly's vectors hold four numbers, and jax-js uses them only along a side that is a multiple of that. */
export const toLanes = (size: number): number => Math.ceil(size / 4) * 4;

export function checkExamples({ rows, length, tokens, labels }: Examples, vocabSize: number): void {
  if (tokens.length !== rows * length || labels.length !== rows * length) {
    throw new RangeError(`${rows} rows of ${length} do not match ${tokens.length} tokens and ${labels.length} labels.`);
  }
  const isUnknown = (token: number) => token < 0 || token >= vocabSize;
  const unknown = tokens.find(isUnknown) ?? labels.find((label) => label !== NO_LOSS && isUnknown(label));
  if (unknown !== undefined) throw new RangeError(`Token ${unknown} is not in a vocabulary of ${vocabSize}.`);
}

export const lengthOf = ({ lengths, length }: Examples, row: number): number => lengths?.[row] ?? length;

/** `rows` rows from `first` on, padded to a length that suits the kernels. Rows past the end are all padding. */
export function paddedRows(examples: Examples, first: number, rows: number): Examples {
  const length = toLanes(examples.length);
  const tokens = new Int32Array(rows * length);
  const labels = new Int32Array(rows * length).fill(NO_LOSS);
  const lengths = new Int32Array(rows);
  for (let row = 0; row < Math.min(rows, examples.rows - first); row++) {
    lengths[row] = lengthOf(examples, first + row);
    const start = (first + row) * examples.length;
    tokens.set(examples.tokens.subarray(start, start + examples.length), row * length);
    labels.set(examples.labels.subarray(start, start + examples.length), row * length);
  }
  return { rows, length, tokens, labels, lengths };
}

export function scoredPositions({ labels }: Examples): Int32Array {
  return labels.map((_, position) => position).filter((position) => labels[position] !== NO_LOSS);
}

/** All positions, a quarter or a sixteenth: each size is compiled anew, so there are few. */
export function pickedCount(positions: number, scored: number): number {
  return [16, 4].map((part) => toLanes(positions / part)).find((count) => scored <= count) ?? positions;
}

export function batchOf(examples: Examples, vocabSize: number): StepBatch<Int32Array, Float32Array> {
  const { tokens } = examples;
  const slotOfToken = new Int32Array(vocabSize).fill(-1);
  let slots = 0;
  for (const token of tokens) if (slotOfToken[token] < 0) slotOfToken[token] = slots++;

  const scored = scoredPositions(examples);
  const picked = new Int32Array(pickedCount(tokens.length, scored.length));
  const placeOfPosition = new Int32Array(tokens.length).fill(-1);
  const labels = new Int32Array(picked.length);
  const shares = new Float32Array(picked.length);
  for (const [rank, position] of scored.entries()) {
    const place = picked.length < tokens.length ? rank : position;
    picked[place] = position;
    placeOfPosition[position] = place;
    labels[place] = examples.labels[position];
    shares[place] = 1 / scored.length;
  }
  const slotOfPosition = tokens.map((token) => slotOfToken[token]);
  return { tokens, slotOfPosition, slotOfToken, picked, placeOfPosition, labels, shares };
}

import { numpy as np } from '@jax-js/jax';
import type { Arrays, Results } from './backend';
import { batchOf, type Examples, paddedRows, type StepBatch, scoredPositions, toLanes } from './batch';
import { DivergedError } from './errors';
import { crossEntropy, type TracedBatch } from './operations';
import type { Preconditions } from './preconditions';
import type { Tensor } from './tensor';

/** A model's scores, laid out like the labels. Where there is no label, the loss is 0 and the prediction is -1. */
export interface Scores {
  /** The loss at each position, in nats. */
  readonly losses: Float32Array;
  /** The most likely token. */
  readonly predictions: Int32Array;
}

/** Scoring works through about this many positions at a time, which bounds its memory and the programs it compiles. */
const SCORED_AT_ONCE = 512;

export interface Part {
  /** The index of the part's first row among all rows. */
  readonly first: number;
  readonly part: Examples;
  readonly batch: StepBatch<Int32Array, Float32Array>;
}

/** Splits any number of rows into parts of one size. A part with nothing to score is left out. */
export function* partsOf(gate: Preconditions, examples: Examples): Generator<Part> {
  const rows = Math.ceil(SCORED_AT_ONCE / toLanes(examples.length || 1));
  gate.check(examples, rows);
  for (let first = 0; first < examples.rows; first += rows) {
    const part = paddedRows(examples, first, rows);
    if (scoredPositions(part).length > 0) yield { first, part, batch: batchOf(part, gate.shape.vocabSize) };
  }
}

export function scoresOf(logits: Tensor, { labels }: TracedBatch): Arrays {
  return { losses: crossEntropy(logits, labels).value, best: np.argmax(logits.value, 0).astype(np.float32) };
}

/** `run` runs a program that ends in `scoresOf`. */
export async function scoreInParts(
  gate: Preconditions,
  examples: Examples,
  run: (part: Part) => Promise<Results>,
): Promise<Scores> {
  const losses = new Float32Array(examples.labels.length);
  const predictions = new Int32Array(examples.labels.length).fill(-1);
  for (const { first, part, batch } of partsOf(gate, examples)) {
    const results = await run({ first, part, batch });
    for (const position of scoredPositions(part)) {
      const at = (first + Math.floor(position / part.length)) * examples.length + (position % part.length);
      losses[at] = results.losses[batch.placeOfPosition[position]];
      predictions[at] = results.best[batch.placeOfPosition[position]];
    }
  }
  if (!losses.every(Number.isFinite)) throw new DivergedError();
  return { losses, predictions };
}

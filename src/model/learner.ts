import { numpy as np } from '@jax-js/jax';
import { type Backend, checkRoomOnWasm, startBackend } from './backend';
import { batchOf, checkExamples, type Examples, paddedRows, scoredPositions, toLanes } from './batch';
import { checkMemory, stepBytes } from './cost';
import { DivergedError } from './errors';
import { crossEntropy } from './operations';
import { AdamW, normOf } from './optimiser';
import { compile, lossAndGradients, type Program } from './program';
import { checkShape, layoutOf, type Shape } from './shape';
import { logitsOf, meanLoss } from './transformer';
import { checkWeights, mapValues, type Weights } from './weights';

export interface LearnerOptions {
  readonly shape: Shape;
  /** Where to start. They are copied. */
  readonly weights: Weights;
  readonly weightDecay?: number;
  readonly backend?: Backend;
}

/** Laid out like the labels. Where there is no label, the loss is 0 and the prediction is -1. */
export interface Scores {
  /** In nats. */
  readonly losses: Float32Array;
  /** The most likely token. */
  readonly predictions: Int32Array;
}

/** Scoring works through about this many positions at a time, which bounds its memory and the programs it compiles. */
const SCORED_AT_ONCE = 512;
const ESTIMATE_MARGIN = 1.25;

/** A model and its optimiser. Wait for each call before making the next. */
export class Learner {
  private readonly optimiser: AdamW;
  private readonly training: Program;
  private readonly scoring: Program;
  /** The estimates of the steps that have had room. Another like them reuses their memory. */
  private readonly fitted = new Set<number>();
  private isDisposed = false;

  static async create({ shape, weights, weightDecay = 0.01, backend = 'wasm' }: LearnerOptions): Promise<Learner> {
    checkShape(shape);
    checkMemory(stepBytes(shape, 1, 1));
    const layout = layoutOf(shape);
    checkWeights(layout, weights);
    const copy = mapValues(layout, (_, name) => weights[name].slice());
    await startBackend(backend);
    return new Learner(shape, backend, copy, weightDecay);
  }

  private constructor(
    readonly shape: Shape,
    readonly backend: Backend,
    private readonly current: Weights,
    weightDecay: number,
  ) {
    const layout = layoutOf(shape);
    this.optimiser = new AdamW(layout, current, weightDecay);
    this.training = compile(backend, layout, (parameters, batch) =>
      lossAndGradients(meanLoss(logitsOf(shape, parameters, batch), batch), parameters),
    );
    this.scoring = compile(backend, layout, (parameters, batch) => {
      const logits = logitsOf(shape, parameters, batch);
      return { losses: crossEntropy(logits, batch.labels).value, best: np.argmax(logits.value, 0).astype(np.float32) };
    });
  }

  /** One update. Gives the mean loss over the scored positions before it; with none, gives 0 and changes nothing. */
  async step(examples: Examples, learningRate: number): Promise<number> {
    const { loss, gradients } = await this.gradients(examples);
    const norm = normOf(gradients);
    if (!Number.isFinite(loss + norm)) throw new DivergedError();
    if (scoredPositions(examples).length > 0) this.optimiser.update(gradients, norm, learningRate);
    return loss;
  }

  /** The mean loss over the scored positions, and its gradient before clipping. */
  async gradients(examples: Examples): Promise<{ loss: number; gradients: Weights }> {
    const { rows, length } = examples;
    this.check(examples, rows);
    if (rows * length === 0) throw new RangeError('A step needs at least one token.');
    const batch = batchOf(paddedRows(examples, 0, rows), this.shape.vocabSize);
    const { loss, ...gradients } = await this.training.run(this.current, batch, rows);
    return { loss: loss[0], gradients };
  }

  /** Takes any number of rows. */
  async score(examples: Examples): Promise<Scores> {
    const rows = Math.ceil(SCORED_AT_ONCE / toLanes(examples.length || 1));
    this.check(examples, rows);
    const losses = new Float32Array(examples.labels.length);
    const predictions = new Int32Array(examples.labels.length).fill(-1);
    for (let first = 0; first < examples.rows; first += rows) {
      const part = paddedRows(examples, first, rows);
      const scored = scoredPositions(part);
      if (scored.length === 0) continue;
      const batch = batchOf(part, this.shape.vocabSize);
      const results = await this.scoring.run(this.current, batch, rows);
      for (const position of scored) {
        const at = (first + Math.floor(position / part.length)) * examples.length + (position % part.length);
        losses[at] = results.losses[batch.placeOfPosition[position]];
        predictions[at] = results.best[batch.placeOfPosition[position]];
      }
    }
    if (!losses.every(Number.isFinite)) throw new DivergedError();
    return { losses, predictions };
  }

  /** A copy. */
  weights(): Weights {
    return mapValues(this.current, (values) => values.slice());
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.training.dispose();
    this.scoring.dispose();
  }

  private check(examples: Examples, rowsAtOnce: number): void {
    if (this.isDisposed) throw new Error('This learner has been disposed of.');
    checkExamples(examples, this.shape.vocabSize);
    const scoredShare = scoredPositions(examples).length / examples.labels.length || 0;
    const bytes = stepBytes(this.shape, rowsAtOnce, examples.length, scoredShare);
    checkMemory(bytes);
    if (this.backend === 'wasm' && !this.fitted.has(bytes)) checkRoomOnWasm(ESTIMATE_MARGIN * bytes);
    this.fitted.add(bytes);
  }
}

import { type Backend, startBackend } from './backend';
import { batchOf, type Examples, paddedRows, scoredPositions } from './batch';
import { checkMemory, stepBytes } from './cost';
import { DivergedError } from './errors';
import { AdamW, normOf } from './optimiser';
import { Preconditions } from './preconditions';
import { compile, lossAndGradients, type Program } from './program';
import { type Scores, scoreInParts, scoresOf } from './scores';
import { checkShape, type Shape, weightLayoutOf } from './shape';
import { logitsOf, meanLoss } from './transformer';
import { checkWeights, mapValues, type Weights } from './weights';

export interface LearnerOptions {
  readonly shape: Shape;
  /** The initial weights, which are copied. */
  readonly weights: Weights;
  readonly weightDecay?: number;
  readonly backend?: Backend;
}

/** A model and its optimiser. Wait for each call before making the next. */
export class Learner {
  private readonly optimiser: AdamW;
  private readonly training: Program;
  private readonly scoring: Program;
  private readonly gate: Preconditions;

  static async create({ shape, weights, weightDecay = 0.01, backend = 'wasm' }: LearnerOptions): Promise<Learner> {
    checkShape(shape);
    checkMemory(stepBytes(shape, 1, 1));
    const layout = weightLayoutOf(shape);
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
    const layout = weightLayoutOf(shape);
    this.gate = new Preconditions(shape, backend, (...sizes) => stepBytes(shape, ...sizes));
    this.optimiser = new AdamW(layout, current, weightDecay);
    this.training = compile(backend, layout, (parameters, batch) =>
      lossAndGradients(meanLoss(logitsOf(shape, parameters, batch), batch), parameters),
    );
    this.scoring = compile(backend, layout, (parameters, batch) => scoresOf(logitsOf(shape, parameters, batch), batch));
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
    const { rows } = examples;
    this.gate.checkStep(examples);
    const batch = batchOf(paddedRows(examples, 0, rows), this.shape.vocabSize);
    const { loss, ...gradients } = await this.training.run(this.current, batch, rows);
    return { loss: loss[0], gradients };
  }

  /** Scores any number of rows. */
  async score(examples: Examples): Promise<Scores> {
    return scoreInParts(this.gate, examples, ({ batch, part }) => this.scoring.run(this.current, batch, part.rows));
  }

  /** A copy of the weights. */
  weights(): Weights {
    return mapValues(this.current, (values) => values.slice());
  }

  dispose(): void {
    this.gate.close(this.training, this.scoring);
  }
}

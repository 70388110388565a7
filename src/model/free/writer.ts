import { NO_LOSS } from '../../engine/rows/batch';
import type { Backend } from '../backend';
import { batchOf, type Examples, scoredPositions } from '../batch';
import { DivergedError } from '../errors';
import { softmax } from '../operations';
import { compile, type Program } from '../program';
import { passOf } from '../transformer';
import type { Weights } from '../weights';
import { isFedBack } from './continuation';
import { priorLogits } from './network';
import { type FreeShape, freeLayoutOf } from './shape';

/** The token in whose stretch of the chances a uniform number falls. `chances` is [vocabulary, columns]. */
function tokenAt(chances: Float32Array, columns: number, column: number, uniform: number): number {
  if (!Number.isFinite(chances[column])) throw new DivergedError();
  const last = chances.length / columns - 1;
  let rest = uniform;
  for (let token = 0; token < last; token++) {
    rest -= chances[token * columns + column];
    if (rest < 0) return token;
  }
  return last;
}

/** Samples from the model, a token of each row at a time. */
export class Writer {
  private readonly program: Program<'noise'>;

  constructor(
    private readonly shape: FreeShape,
    backend: Backend,
  ) {
    this.program = compile(backend, freeLayoutOf(shape), (parameters, batch) => ({
      chances: softmax(priorLogits(passOf(shape, parameters, batch), batch.noise)).value,
    }));
  }

  /**
   * The same rows with the model's own tokens for their labels. `noise` fixes the latent of every position for all passes,
   * and `draws` has a uniform number for each position.
   */
  async write(weights: Weights, examples: Examples, noise: Float32Array, draws: Float32Array): Promise<Examples> {
    const { rows, length } = examples;
    const [tokens, labels] = [examples.tokens.slice(), examples.labels.slice()];
    const open = Array.from({ length: rows }, (): number[] => []);
    for (const position of scoredPositions(examples)) open[Math.floor(position / length)].push(position);
    while (open.some((positions) => positions.length > 0)) {
      const next = open.flatMap((positions) => positions.splice(0, 1));
      const asked = new Int32Array(labels.length).fill(NO_LOSS);
      for (const position of next) asked[position] = 0;
      const batch = batchOf({ rows, length, tokens, labels: asked }, this.shape.vocabSize);
      const { chances } = await this.program.run(weights, { ...batch, noise }, rows);
      for (const position of next) {
        labels[position] = tokenAt(chances, batch.picked.length, batch.placeOfPosition[position], draws[position]);
        if (isFedBack(examples, position)) tokens[position + 1] = labels[position];
      }
    }
    return { ...examples, tokens, labels };
  }

  dispose(): void {
    this.program.dispose();
  }
}

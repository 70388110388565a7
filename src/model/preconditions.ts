import { type Backend, checkRoomOnWasm } from './backend';
import { checkExamples, type Examples, scoredPositions } from './batch';
import { checkMemory } from './cost';
import type { Shape } from './shape';

const ESTIMATE_MARGIN = 1.25;

/** What a learner checks before any work: that it is still open, that the examples are sound, and that they fit. */
export class Preconditions {
  /** The estimates of the steps that have had room. Another like them reuses their memory. */
  private readonly fitted = new Set<number>();
  private isClosed = false;

  constructor(
    readonly shape: Shape,
    private readonly backend: Backend,
    private readonly bytesOf: (rows: number, length: number, scoredShare: number) => number,
  ) {}

  check(examples: Examples, rowsAtOnce: number): void {
    if (this.isClosed) throw new Error('This learner has been disposed of.');
    checkExamples(examples, this.shape.vocabSize);
    const scoredShare = scoredPositions(examples).length / examples.labels.length || 0;
    const bytes = this.bytesOf(rowsAtOnce, examples.length, scoredShare);
    checkMemory(bytes);
    if (this.backend === 'wasm' && !this.fitted.has(bytes)) checkRoomOnWasm(ESTIMATE_MARGIN * bytes);
    this.fitted.add(bytes);
  }

  checkStep(examples: Examples): void {
    this.check(examples, examples.rows);
    if (examples.rows * examples.length === 0) throw new RangeError('A step needs at least one token.');
  }

  /** Only the first call disposes of the programs. */
  close(...programs: { dispose(): void }[]): void {
    if (!this.isClosed) for (const program of programs) program.dispose();
    this.isClosed = true;
  }
}

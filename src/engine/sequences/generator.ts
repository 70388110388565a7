import type * as z from 'zod';
import { type Distribution, Uniform, Zipf } from '../random/distribution';
import type { Random } from '../random/random';
import type { Problem } from '../settings/problem';
import type { CommonDesign } from './common-settings';

/** Where a generator writes one sequence. Its marks start as `random`. */
export interface Row {
  readonly tokens: Int32Array;
  readonly marks: Uint8Array;
  /** How many tokens to write. */
  length: number;
  /** The only source of randomness that may differ from row to row. */
  readonly random: Random;
}

/** Fills a row, and lowers `row.length` if it writes fewer tokens. It must keep nothing from one row to the next. */
export type RowWriter = (row: Row) => void;

export type DesignWith<Shape extends z.ZodRawShape> = CommonDesign & z.output<z.ZodObject<Shape>>;

export interface Generator<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** The value of `generator` that picks it. */
  readonly name: string;
  /** One line on what it makes. */
  readonly summary: string;
  /** Its own settings. No two generators share a key. */
  readonly settings: Shape;
  /** Why these settings cannot work together. */
  problems?(design: DesignWith<Shape>): Iterable<Problem>;
  warnings?(design: DesignWith<Shape>): Iterable<Problem>;
  /** Whether it may write fewer tokens than it is asked for. */
  shortens?(design: DesignWith<Shape>): boolean;
  create(design: DesignWith<Shape>): RowWriter;
}

/** Checks a generator against its own settings, then forgets their types so that it fits in the registry. */
export function defineGenerator<Shape extends z.ZodRawShape>(generator: Generator<Shape>): Generator {
  return generator as unknown as Generator;
}

const distributions = new WeakMap<CommonDesign, Distribution>();

/** How random tokens are drawn, over the vocabulary or over a smaller range. */
export function distributionOf(design: CommonDesign, size = design.vocab_size): Distribution {
  if (design.vocab_distribution === 'uniform') return new Uniform(size);
  if (size !== design.vocab_size) return new Zipf(size, design.zipf_exponent);
  // A Zipf table is slow to make, and the noise and each generator of a mixture all need the same one.
  const distribution = distributions.get(design) ?? new Zipf(size, design.zipf_exponent);
  distributions.set(design, distribution);
  return distribution;
}

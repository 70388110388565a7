/** Tokenloom as a library, for writing custom generators with types. Whatever is exported here is kept in later releases. */
import { vmRunner } from '../cli/code-runner';
import { openDesign } from '../engine/design/design';
import { isSweep } from '../engine/design/sweep';
import { sequencesDatasetOf } from '../engine/sequences/dataset';
import type { SequencesDesign } from '../engine/sequences/schema';

/** Seeded random numbers for one sequence. */
export interface RandomSource {
  /** A number in [0, 1). */
  uniform(): number;
  /** A whole number in [0, bound). */
  below(bound: number): number;
  /** A whole number from `low` to `high`, both included. */
  between(low: number, high: number): number;
  chance(probability: number): boolean;
  pick<Item>(items: ArrayLike<Item>): Item;
}

export interface GeneratorInput {
  /** The length that the design asks of this row. Any length from 1 to `seq_length` is accepted. */
  readonly length: number;
  readonly vocabSize: number;
  /** The design's `custom_param`. */
  readonly param: number;
  readonly random: RandomSource;
  /** The row's place in its split. */
  readonly index: number;
  readonly split: 'train' | 'val' | 'test';
}

export type Generate = (input: GeneratorInput) => ArrayLike<number>;

/** A design, as in a design file. */
export type Settings = Readonly<Record<string, unknown>>;

function openSequences(settings: Settings): SequencesDesign {
  const { design } = openDesign({ kind: 'sequences', ...settings });
  if (design.kind === 'facts') throw new Error('This is a design of facts. Give one of sequences.');
  return design;
}

/**
 * A design whose rows come from a function. The function is stored as its source text, so it can use nothing from
 * outside itself.
 */
export function defineGenerator(generate: Generate, settings: Settings = {}): Settings {
  return openSequences({ ...settings, generator: 'custom', code: String(generate) });
}

/** The rows of a sequences design, as its bundle has them. It runs the design's code, if it has any. */
export async function* generateSequences(
  design: Settings,
  split: GeneratorInput['split'] = 'train',
): AsyncIterable<number[]> {
  const opened = openSequences(design);
  if (isSweep(opened)) throw new Error('A sweep has several sets of rows. Give one variant, with an empty sweep.');
  const { splits } = sequencesDatasetOf(opened, vmRunner());
  for await (const batch of splits.find(({ name }) => name === split)?.batches() ?? []) {
    for (let row = 0; row < batch.rows; row++) yield Array.from(batch.tokensOf(row));
  }
}

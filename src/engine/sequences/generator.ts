import type * as z from 'zod/mini';
import { type Distribution, Uniform, Zipf } from '../random/distribution';
import type { Random } from '../random/random';
import { oncePer } from '../settings/once-per';
import type { Problem } from '../settings/problem';
import type { Values } from '../settings/setting';
import type { CommonDesign } from './common-settings';
import { MARK } from './marks';
import type { Picture, Reason } from './pictures';
import type { SEQUENCE_QUESTIONS } from './questions';

/** Where a generator writes one sequence. Its marks start as `random`. */
export interface Row {
  readonly tokens: Int32Array;
  readonly marks: Uint8Array;
  /** Written through `putAnswer`. */
  readonly answers: Int32Array;
  readonly showsAnswers: boolean;
  /** How many tokens to write. */
  length: number;
  /** Its split and its place there. Only a generator that `lists` its rows needs them. */
  readonly split: string;
  readonly index: number;
  /** The only source of randomness that may differ from row to row. */
  readonly random: Random;
}

/** Makes a position a scored one. Where answers are only in the labels, the input has `standIn` there. */
export function putAnswer(row: Row, place: number, answer: number, standIn: number): void {
  row.marks[place] = MARK.answer;
  row.answers[place] = answer;
  row.tokens[place] = row.showsAnswers ? answer : standIn;
}

/** Fills a row, and lowers `row.length` if it writes fewer tokens. It must keep nothing from one row to the next. */
export type RowWriter = (row: Row) => void;

export type DesignWith<Shape extends z.core.$ZodShape> = CommonDesign & z.output<z.ZodMiniObject<Shape>>;

export const VARIATIONS = ['noise_probability', 'length_variation', 'vocab_distribution'] as const;
export const SIZES = ['vocab_size', 'seq_length'] as const;
export const ROW_COUNTS = ['num_train', 'num_val', 'num_test'] as const;

/** What a model can be judged against. */
export interface Baselines {
  readonly chanceAccuracy: number;
  /** The guess that has that accuracy. */
  readonly guess: string;
  /** In nats, for each scored token if there are labels, and otherwise for each token after the first. */
  readonly lowestLoss?: number;
}

/** What a row shows of the one choice that its generator made in secret. */
export interface ChoiceInRow {
  /** Undefined if the row shows none. */
  readonly choice: number | undefined;
  /** Whether the generator might well have written the row. */
  readonly isWellFormed: boolean;
}

/** It is asked for the scored places of one row, in order, and may use only the tokens before each. */
export type Guesser = (place: number) => number | undefined;

/** A rule that answers some of a task without solving it. */
export interface OwnShortcut<Shape extends z.core.$ZodShape = z.core.$ZodShape> {
  readonly name: string;
  guess(design: DesignWith<Shape>, tokens: Int32Array): Guesser;
  /** Whether these settings leave only the case that it solves. It is then the task itself, and no shortcut. */
  solves?(design: DesignWith<Shape>): boolean;
}

export interface Generator<Shape extends z.core.$ZodShape = z.core.$ZodShape> {
  /** The value of `generator` that picks it. */
  readonly name: string;
  /** For the page, where the name is not plain words. */
  readonly label?: string;
  /** One line on what it makes or measures, and where it comes from. */
  readonly summary: string;
  /** Its own settings. No two generators share a key. */
  readonly settings: Shape;
  create(design: DesignWith<Shape>): RowWriter;

  /** Brings a file that is no design, but describes such data, to the settings of one. */
  imports?(input: Values): Values;
  /** Why these settings cannot work together. */
  problems?(design: DesignWith<Shape>): Iterable<Problem>;
  warnings?(design: DesignWith<Shape>): Iterable<Problem>;
  /** Whether it may write fewer tokens than it is asked for. */
  shortens?(design: DesignWith<Shape>): boolean;

  /** Its own defaults for the sizes, and the sizes that follow from its settings and are not the user's to set. */
  readonly defaults?: Partial<Record<(typeof SIZES)[number], number>>;
  readonly derives?: Partial<Record<(typeof SIZES)[number], (design: DesignWith<Shape>) => number>>;
  /**
   * For a task with a fixed set of rows that it shares out itself: the number in each split, by the split's name. Its
   * splits have to be disjoint.
   */
  lists?(design: DesignWith<Shape>): { readonly train: number } & Readonly<Record<string, number>>;
  /** Whether a row is nothing but a draw from `distributionOf` for each place. Such rows are made several at a time. */
  readonly drawsAlone?: boolean;
  /** The variations that it allows; all of them by default. One that can be scored gets none, whatever this says. */
  readonly variations?: readonly (typeof VARIATIONS)[number][];
  /** Whether only the positions that it gives to `putAnswer` have a loss. */
  readonly scored?: boolean | ((design: DesignWith<Shape>) => boolean);
  /** Whether its input has no place for the answers, so that they are always in the labels alone. */
  readonly hidesAnswers?: boolean;
  /** Dumb rules of its own, such as solving only its easiest case, to try beside the general ones. */
  readonly shortcuts?: readonly OwnShortcut<Shape>[];
  /** The tokens that a row's answers are among, in the order in which a guesser would try them. `prompt` ends before the first. */
  candidates?(design: DesignWith<Shape>, prompt: Int32Array): Iterable<number>;
  /** Its settings that give more possible rows when they are raised. */
  readonly variety?: readonly (keyof Shape & string)[];
  /** The token that closes every row and stands nowhere else, if there is one. */
  endToken?(design: DesignWith<Shape>): number | undefined;
  /** Its settings that a test, a stage or a part of training may have other values for. None may change the vocabulary. */
  readonly harder?: readonly (keyof Shape & string)[];

  /** Upper bounds on its settings, within which a trial takes about a minute. */
  readonly small?: Partial<Record<(keyof Shape & string) | (typeof SIZES)[number], number>>;

  /** The question that its presets are listed under. */
  readonly asks?: keyof typeof SEQUENCE_QUESTIONS;
  readonly presets?: readonly { readonly name: string; readonly idea: string; readonly settings: Values }[];
  baselines?(design: DesignWith<Shape>): Baselines | undefined;
  /** What samples show in place of a token's ID. */
  wordOf?(design: DesignWith<Shape>, token: number): string | undefined;
  /** A choice that a latent could make, by which a trial judges a model's samples. */
  readonly secret?: { readonly name: string; read(design: DesignWith<Shape>, tokens: Int32Array): ChoiceInRow };
  /** JSON files for the bundle, by name. */
  files?(design: DesignWith<Shape>): Record<string, unknown>;
  /** What decides the answer at a place of a row. `answers` has the row's answers at their places. */
  explain?(design: DesignWith<Shape>, row: Pick<Row, 'tokens' | 'answers'>, place: number): Reason;
  /**
   * What its preview leads with, given a row and the random numbers that made it. Without one, that is an answer traced
   * to what decides it, or what was planted.
   */
  picture?(design: DesignWith<Shape>, row: Pick<Row, 'tokens' | 'random'>): Picture | undefined;
}

/** Checks a generator against its own settings, then forgets their types so that it fits in the registry. */
export function declareGenerator<Shape extends z.core.$ZodShape>(generator: Generator<Shape>): Generator {
  return generator as unknown as Generator;
}

export function isScoredIn(generator: Generator, design: Values): boolean {
  const { scored = false } = generator;
  return typeof scored === 'boolean' ? scored : scored(design as DesignWith<z.core.$ZodShape>);
}

/** Any of them could destroy an answer, or the tokens that it follows from. */
export function variationsOf({ scored, variations = VARIATIONS }: Generator): readonly string[] {
  return scored ? [] : variations;
}

const zipfOverVocabulary = oncePer((design: CommonDesign) => new Zipf(design.vocab_size, design.zipf_exponent));

/** How random tokens are drawn, over the vocabulary or over a smaller range. */
export function distributionOf(design: CommonDesign, size = design.vocab_size): Distribution {
  if (design.vocab_distribution === 'uniform') return new Uniform(size);
  return size === design.vocab_size ? zipfOverVocabulary(design) : new Zipf(size, design.zipf_exponent);
}

/** The contract that every built-in generator of sequences fulfils, and the few functions that generators share. */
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
  /** The answer at each scored position. Write it through `putAnswer`. */
  readonly answers: Int32Array;
  readonly showsAnswers: boolean;
  /** How many tokens to write. */
  length: number;
  /** The name of the row's split. Only a generator that `lists` its rows needs this and `index`. */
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
  /** The accuracy of a perfect model, where answers are drawn at random and so it is below 1. */
  readonly highestAccuracy?: number;
}

/** What a row shows of the one hidden choice that its generator made. */
export interface ChoiceInRow {
  /** The choice, or undefined if the row shows none. */
  readonly choice: number | undefined;
  /** Whether the generator might well have written the row. */
  readonly isWellFormed: boolean;
}

/**
 * Guesses the answer at a position. It is called for the scored positions of one row, in order, and may use only the
 * tokens before each.
 */
export type Guesser = (place: number) => number | undefined;

/** A rule that answers some of a task without solving it. */
export interface OwnShortcut<Shape extends z.core.$ZodShape = z.core.$ZodShape> {
  readonly name: string;
  guess(design: DesignWith<Shape>, tokens: Int32Array): Guesser;
  /**
   * Whether these settings leave only the case that the rule solves. The rule is then the task itself, and no shortcut.
   */
  solves?(design: DesignWith<Shape>): boolean;
}

export interface GeneratorPreset {
  readonly name: string;
  /** The one idea that the preset shows. */
  readonly idea: string;
  /** For a size that needs a real trainer, the name of the small preset under which it is listed. */
  readonly twin?: string;
  readonly settings: Values;
}

/** A test that a generator brings itself. Its rows are of another kind than any setting gives in training. */
export interface OwnTest<Shape extends z.core.$ZodShape = z.core.$ZodShape>
  extends Required<Pick<Generator<Shape>, 'create' | 'baselines' | 'explain'>> {
  /** The split is named `test_` and this. No two generators share such a name. */
  readonly name: string;
  /** What results call the test. It must read well after "on the". */
  readonly label: string;
  /** One sentence on what the rows hold, and what a high score shows. */
  readonly summary: string;
  /** Whether the test asks for what training taught. Looking an answer up there is then the task, and no shortcut. */
  readonly asksForMemory?: boolean;
}

export interface Generator<Shape extends z.core.$ZodShape = z.core.$ZodShape> {
  /** The value of the `generator` setting that picks this generator. */
  readonly name: string;
  /** The name that the page shows, if `name` is not plain words. */
  readonly label?: string;
  /** One line on what the generator makes or measures, and where it comes from. */
  readonly summary: string;
  /** The generator's own settings. No two generators share a key. */
  readonly settings: Shape;
  create(design: DesignWith<Shape>): RowWriter;

  /** Converts a file that describes such data in another format, such as a grammar of Lano, into settings. */
  imports?(input: Values): Values;
  /** Why these settings cannot work together. */
  problems?(design: DesignWith<Shape>): Iterable<Problem>;
  warnings?(design: DesignWith<Shape>): Iterable<Problem>;
  /** Whether the generator may write fewer tokens than it is asked for. */
  shortens?(design: DesignWith<Shape>): boolean;

  /** The generator's own defaults for the vocabulary and the length. */
  readonly defaults?: Partial<Record<(typeof SIZES)[number], number>>;
  /** The sizes that follow from the generator's settings, and that the user cannot set. */
  readonly derives?: Partial<Record<(typeof SIZES)[number], (design: DesignWith<Shape>) => number>>;
  /**
   * For a task with a fixed set of rows that it divides up itself, the number of rows in each split, by the split's
   * name. The splits must be disjoint.
   */
  lists?(design: DesignWith<Shape>): { readonly train: number } & Readonly<Record<string, number>>;
  /** Whether a row is nothing but a draw from `distributionOf` for each place. Such rows are made several at a time. */
  readonly hasIndependentTokens?: boolean;
  /**
   * The variations that the generator allows, by default all. A generator that can be scored gets none, whatever this
   * says.
   */
  readonly variations?: readonly (typeof VARIATIONS)[number][];
  /** Whether only the positions that are written with `putAnswer` have a loss. */
  readonly scored?: boolean | ((design: DesignWith<Shape>) => boolean);
  /** Whether every token is scored all the same, so that the answers are scored alone only in the generator's tests. */
  scoresEveryToken?(design: DesignWith<Shape>): boolean;
  /** Whether the input has no place for the answers, so that they are always in the labels alone. */
  readonly hidesAnswers?: boolean;
  /** Whether the answers are a part of the input that no other token could stand in for. */
  readonly alwaysShowsAnswers?: boolean;
  /** Tests that every design with this generator gets, beside its other splits. The first answers the task's question. */
  readonly tests?: readonly OwnTest<Shape>[];
  /** Shortcut rules for this task, such as solving only its easiest case, to try beside the general ones. */
  readonly shortcuts?: readonly OwnShortcut<Shape>[];
  /**
   * The tokens that a row's answers are among, in the order in which a guesser would try them. `prompt` ends before the
   * first answer.
   */
  candidates?(design: DesignWith<Shape>, prompt: Int32Array): Iterable<number>;
  /** The generator's settings that give more possible rows when they are raised. */
  readonly variety?: readonly (keyof Shape & string)[];
  /** The token that closes every row and stands nowhere else, if there is one. */
  endToken?(design: DesignWith<Shape>): number | undefined;
  /**
   * The generator's settings that a test, a stage or a part of training may override. None may change the vocabulary.
   */
  readonly harder?: readonly (keyof Shape & string)[];

  /** Upper bounds on the settings, within which a trial takes about a minute. */
  readonly small?: Partial<Record<(keyof Shape & string) | (typeof SIZES)[number], number>>;

  /** The question that the generator's presets are listed under. */
  readonly asks?: keyof typeof SEQUENCE_QUESTIONS;
  readonly presets?: readonly GeneratorPreset[];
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
   * The main chart of the preview, given a row and the random numbers that made it. Without one, the preview traces an
   * answer to what decides it, or shows the rows' marks.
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

/** Whether the answers of a scored generator stand in its input too. */
export function showsAnswersIn({ hidesAnswers, alwaysShowsAnswers }: Generator, design: Values): boolean {
  return alwaysShowsAnswers || (!hidesAnswers && design.answers_in_input === true);
}

/**
 * The variations that a generator allows. A scored one allows none, as any could destroy an answer or the tokens that
 * it follows from.
 */
export function variationsOf({ scored, variations = VARIATIONS }: Generator): readonly string[] {
  return scored ? [] : variations;
}

const zipfOverVocabulary = oncePer((design: CommonDesign) => new Zipf(design.vocab_size, design.zipf_exponent));

/** How random tokens are drawn, over the vocabulary or over a smaller range. */
export function distributionOf(design: CommonDesign, size = design.vocab_size): Distribution {
  if (design.vocab_distribution === 'uniform') return new Uniform(size);
  return size === design.vocab_size ? zipfOverVocabulary(design) : new Zipf(size, design.zipf_exponent);
}

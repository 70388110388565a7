/**
 * The library's public types, which later releases keep. They are plain data, and this file imports nothing, so that
 * the engine's own types stay free to change.
 */

/** A design, as in a design file. */
export type Settings = Readonly<Record<string, unknown>>;

/** The splits that every design has. */
export type PlainSplit = 'train' | 'val' | 'test';
/** A design with `test_splits` also has a split for each of them. */
export type AnySplit = PlainSplit | `test_${string}`;

export interface LoadOptions {
  /** Whether a custom generator's JavaScript may run, with your rights on this machine. */
  readonly allowCode?: boolean;
}

export interface SplitSize {
  readonly name: AnySplit;
  readonly rows: number;
  /** No row has more tokens than this. */
  readonly maxLength: number;
  /** Every token ID is below this. */
  readonly vocabSize: number;
}

/** A design that `loadDesign` has checked. It cannot be changed: load other settings instead. */
export interface LoadedDesign {
  readonly kind: 'facts' | 'sequences';
  /** The design with every default filled in, as its bundle's `design.json` has it. */
  readonly settings: Settings;
  /** Sentences about settings that work, but may not be what you meant. */
  readonly warnings: readonly string[];
  /** The splits that have rows, training first. A sweep that changes the data has none of its own. */
  readonly splits: readonly SplitSize[];
}

/** The rows from the index `from` up to, but without, `to`. By default they are all the rows. */
export interface RowRange {
  readonly from?: number;
  readonly to?: number;
}

export interface TokenRow {
  /** The row's place in its split, counted from 0. */
  readonly index: number;
  /** The row's `input_ids`, without padding. */
  readonly tokens: number[];
  /** Only a scored task has labels. They are as many as the tokens, not shifted, and -100 where there is no loss. */
  readonly labels?: number[];
}

/** A subject, a relationship, an object or a nested object. */
export interface Entity {
  /** Its number, counted from 0. Each relationship numbers its own objects and nested objects. */
  readonly index: number;
  /** Its English name, or its label in your table. Where it has neither, this is its index as text. */
  readonly name: string;
}

/** The object that one subject has for one relationship. */
export interface GraphFact {
  readonly subject: Entity;
  readonly relationship: Entity;
  readonly object: Entity;
  /** The second object of a disputed fact, which some of its sentences give instead. */
  readonly minorityObject?: Entity;
  /** The nested object that the object lies under, if the design has nested objects. */
  readonly nestedObject?: Entity;
}

/**
 * A sentence of the corpus. It names a relationship, and two of a subject, an object and a nested object. Without
 * nested objects, those are always the first two.
 */
export interface Sentence {
  /** The sentence's place in the corpus, counted from 0. */
  readonly index: number;
  readonly type: 'statement' | 'question' | 'reversal';
  /** In the corpus, `<|endoftext|>` follows this text, and in numbered words a space stands before it. */
  readonly text: string;
  /** The IDs of the bundle's tokenizer, ending with that of `<|endoftext|>`. */
  readonly tokens: number[];
  readonly subject?: Entity;
  readonly relationship: Entity;
  /** The object that this sentence gives, which for a disputed fact may be the minority object. */
  readonly object?: Entity;
  readonly nestedObject?: Entity;
}

/** This is `Uint8Array<ArrayBuffer>`, which a `Blob` asks for, in a spelling that TypeScript before 5.7 also reads. */
type Bytes = ReturnType<Uint8Array['slice']>;

export interface BundleFile {
  /** The path inside the bundle, with `/` between folders. */
  readonly path: string;
  /** The file's bytes, which are generated as you read them. Each chunk is yours to keep. */
  readonly chunks: AsyncIterable<Bytes>;
}

export interface TrialOptions {
  /** An `AbortSignal`. Once it is aborted, training ends and the promise is rejected with its reason. */
  readonly signal?: { throwIfAborted(): void };
  /** This is called a few times each second, with the share of all the work that is done. */
  readonly onProgress?: (share: number) => void;
}

/** What a model scored on one set of tests, after one phase of training. */
export interface SetResult {
  /** `pretrain`, or a name that starts with an edit's folder. */
  readonly phase: string;
  /** The path of a probe file, or the name of a split. */
  readonly set: string;
  readonly rows: number;
  readonly accuracy: number;
  /** The 95% interval of the accuracy. */
  readonly interval: readonly [low: number, high: number];
  readonly loss: number;
  /** The accuracy of a guess. */
  readonly chance: number;
  /** For probes of facts, the share whose object is the likeliest of its relationship's. */
  readonly among_objects?: number;
  /** For probes of facts, the share that are refused. */
  readonly refusals?: number;
  /** For probes whose answer an edit should change, the share that get the answer of the corpus. */
  readonly old_answers?: number;
  /** After an edit, the share of the probes that became right. */
  readonly gained?: number;
  /** After an edit, the share of the probes that became wrong. */
  readonly lost?: number;
  /** After an edit, the share that had their old answer, and now have neither that nor their new one. */
  readonly broken?: number;
  /** For sequences, the number of independent answers that the interval rests on. */
  readonly effective_answers?: number;
}

/** Lists of steps and values, under names such as `train_loss` and `accuracy/val`. */
export type TrialCurves = Readonly<Record<string, readonly (readonly [step: number, value: number])[]>>;

/** The results of a design without a sweep, or of one variant. If all its runs failed, it has only its failures. */
export interface VariantResults {
  /** With several runs, these and the curves are means. */
  readonly results: readonly SetResult[];
  readonly curves?: TrialCurves;
  /** The number of the model's parameters. */
  readonly parameters?: number;
  /** The number of steps of pretraining. */
  readonly steps?: number;
  /** The number of tokens read in pretraining, without padding. */
  readonly tokens?: number;
  /** For drawn facts, all the bits that there are to learn, and how many of them pretraining taught. */
  readonly bits?: number;
  readonly bits_learned?: number;
  readonly bits_per_parameter?: number;
  /** The design's `trial` group, with nothing left to choose. */
  readonly settings?: Settings;
  /** Each run, if there are several. */
  readonly runs?: readonly {
    readonly seed: number;
    readonly results: readonly SetResult[];
    readonly curves: TrialCurves;
  }[];
  /** The runs that failed, which the results leave out. */
  readonly failures?: readonly { readonly seed: number; readonly message: string }[];
  /** For a variant of a sweep, the value of each swept setting by its path. */
  readonly values?: Readonly<Record<string, number | boolean | string>>;
}

/** The content of `results.json`. A sweep has `variants`, and any other design has its results at the top. */
export type TrialResults = { readonly version: number; readonly design: Settings } & (
  | (VariantResults & { readonly variants?: undefined })
  | { readonly variants: readonly VariantResults[] }
);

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

export interface GeneratorInput<Split extends AnySplit = PlainSplit> {
  /** The length that the design asks of this row. Any length from 1 to `seq_length` is accepted. */
  readonly length: number;
  readonly vocabSize: number;
  /** The design's `custom_param`. */
  readonly param: number;
  readonly random: RandomSource;
  /** The row's place in its split. */
  readonly index: number;
  readonly split: Split;
}

/** A row with labels. They are as many as the tokens, not shifted, and -100 where there is no loss. */
export interface LabelledRow {
  readonly tokens: ArrayLike<number>;
  readonly labels: ArrayLike<number>;
}

export type Generate<Split extends AnySplit = PlainSplit> = (input: GeneratorInput<Split>) => ArrayLike<number>;
export type GenerateLabelled = (input: GeneratorInput<AnySplit>) => LabelledRow;

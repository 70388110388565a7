/**
 * Tokenloom as a library. Whatever is exported here is kept in later releases, and docs/library.md describes it. The
 * code that writes bundles and trains models is loaded only when it is first used.
 */
import { factsOf, sentencesOf } from './facts';
import { contentsOf, loadedDesignOf, sequencesDesignOf } from './loaded-design';
import { rowsOf } from './rows';
// The declarations of these two files are published, and Node's resolution needs the ending in them.
import type {
  AnySplit,
  BundleFile,
  Generate,
  GenerateLabelled,
  GeneratorInput,
  GraphFact,
  LabelledRow,
  LoadedDesign,
  LoadOptions,
  RowRange,
  Sentence,
  Settings,
  TokenRow,
  TrialOptions,
  TrialResults,
} from './types.js';

export * from './types.js';

/**
 * Checks a design and fills in its defaults. Give its settings, or the text or the bytes of a design file. A design that
 * cannot be used is refused with an error named `InputError`, whose message gives the cause and the fix.
 */
export function loadDesign(source: Settings | string | Uint8Array, options: LoadOptions = {}): Promise<LoadedDesign> {
  return loadedDesignOf(source, options);
}

/** The rows of a split as token IDs, with their labels if they have any. A row of facts is one sentence. */
export function readRows(
  design: LoadedDesign,
  split: AnySplit = 'train',
  range: RowRange = {},
): AsyncIterable<TokenRow> {
  return rowsOf(contentsOf(design), split, range);
}

/** Every fact of the graph, subject by subject, whether or not the corpus states it. */
export function readFacts(design: LoadedDesign): Iterable<GraphFact> {
  return factsOf(contentsOf(design));
}

/** The sentences of a corpus of facts, in the order of its files, each with the fact that it gives. */
export function readSentences(design: LoadedDesign, range: RowRange = {}): Iterable<Sentence> {
  return sentencesOf(contentsOf(design), range);
}

/** The files that `tokenloom generate` writes, with `manifest.json` last. Read any of them, in any order. */
export function streamBundle(design: LoadedDesign): AsyncIterable<BundleFile> {
  const contents = contentsOf(design);
  return {
    async *[Symbol.asyncIterator]() {
      yield* (await import('./bundle')).bundleFilesOf(contents);
    },
  };
}

/** Trains tiny models on a design, in this thread, and gives what `tokenloom trial --json` prints. */
export async function runTrial(design: LoadedDesign, options: TrialOptions = {}): Promise<TrialResults> {
  const contents = contentsOf(design);
  return (await import('./trial')).trialResultsOf(contents, options);
}

/**
 * A design whose rows come from a function. The function is stored as its source text, so it can use nothing from
 * outside itself.
 */
export function defineGenerator(
  generate: Generate<AnySplit> | GenerateLabelled,
  settings: Settings & { readonly test_splits: unknown },
): Settings;
export function defineGenerator(
  generate: (input: GeneratorInput) => ArrayLike<number> | LabelledRow,
  settings?: Settings,
): Settings;
export function defineGenerator(generate: (input: never) => unknown, settings: Settings = {}): Settings {
  return sequencesDesignOf({ ...settings, generator: 'custom', code: String(generate) });
}

/** The tokens alone of `readRows`, straight from the settings of sequences. It runs their code, if they have any. */
export async function* generateSequences(design: Settings, split: AnySplit = 'train'): AsyncIterable<number[]> {
  const loaded = await loadDesign(sequencesDesignOf(design), { allowCode: true });
  for await (const { tokens } of readRows(loaded, split)) yield tokens;
}

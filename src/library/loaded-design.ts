/** Opens a design for a program, and keeps the engine's side of it out of that program's reach. */
import { vmRunner } from '../cli/code-runner';
import { sentenceSplits } from '../engine/bundle/plans/sentence-splits';
import { withCodeChecked } from '../engine/design/checked-code';
import { type Design, type OpenedDesign, openDesign } from '../engine/design/design';
import { sweepsData, usesCode } from '../engine/design/sweep';
import { type FactsDataset, factsDatasetOf } from '../engine/facts/dataset';
import type { TokenSplit } from '../engine/formats/rows/token-split';
import type { CodeRunner } from '../engine/sequences/custom-code';
import { sequencesDatasetOf } from '../engine/sequences/dataset';
import type { SequencesDesign } from '../engine/sequences/schema';
import { describeProblem, InputError } from '../engine/settings/problem';
import { hasNodeModules } from './platform';
import type { AnySplit, LoadedDesign, LoadOptions, Settings } from './types';

type ReadableSplit = Pick<TokenSplit, 'name' | 'rows' | 'width' | 'vocabSize' | 'labelled' | 'batches'>;

/** What stands behind a `LoadedDesign`. */
export interface DesignContents {
  /** The design as it was opened, which a trial records. */
  readonly opened: Design;
  /** The same after its code has shown whether it returns labels, which a bundle records. */
  readonly design: Design;
  readonly runCode?: CodeRunner;
  /** A sweep that changes the data has no dataset of its own, and so neither of these. */
  readonly splits?: readonly ReadableSplit[];
  readonly facts?: FactsDataset;
}

const CONTENTS = new WeakMap<LoadedDesign, DesignContents>();

export function contentsOf(design: LoadedDesign): DesignContents {
  const contents = CONTENTS.get(design);
  if (contents) return contents;
  throw new InputError({
    cause: 'This is not a loaded design.',
    fix: 'Give the result of `await loadDesign(settings)` itself, and not a copy of it.',
  });
}

export const sweepHasNoRows = (): InputError =>
  new InputError({ cause: 'A sweep has several sets of rows.', fix: 'Give one variant, with an empty sweep.' });

export function sequencesDesignOf(settings: Settings): SequencesDesign {
  const { design } = openDesign({ kind: 'sequences', ...settings });
  if (design.kind === 'facts')
    throw new InputError({ cause: 'This is a design of facts.', fix: 'Give one of sequences.' });
  return design;
}

/** A name that ends like a design file's, and is not a line of JSON, YAML or Python. */
const looksLikePath = (text: string): boolean => /^[^\n{=#]*\.(json|ya?ml)$/i.test(text) && !text.includes(': ');

async function openSource(source: unknown): Promise<OpenedDesign> {
  if (typeof source === 'string' && looksLikePath(source)) {
    throw new InputError({
      cause: `${source} looks like a path, but the library reads no files.`,
      fix: "Give the file's content, as in `loadDesign(await readFile(path))`.",
    });
  }
  const given = typeof source === 'string' ? new TextEncoder().encode(source) : source;
  // A promise or an ArrayBuffer has no keys, and would open as the default design if any object were taken for settings.
  const type = Object.prototype.toString.call(given).slice('[object '.length, -1);
  if (type === 'Object') return openDesign(given);
  if (type === 'Uint8Array') return (await import('../engine/design/design-file')).openDesignFile(given as Uint8Array);
  throw new InputError({
    cause: `A value of the type ${type} is not a design.`,
    fix: 'Give an object of settings, or the content of a design file as a string or a Uint8Array.',
  });
}

function codeRunnerFor(design: Design, { allowCode }: LoadOptions): CodeRunner | undefined {
  if (!usesCode(design)) return undefined;
  const cause = 'This design runs its own JavaScript.';
  if (!hasNodeModules())
    throw new InputError({ field: 'code', cause, fix: 'Load it in Node, or open it in the designer.' });
  if (allowCode !== true)
    throw new InputError({ field: 'code', cause, fix: 'Read it, and if you trust it, give { allowCode: true }.' });
  return vmRunner();
}

function datasetOf(design: Design, runCode: CodeRunner | undefined): Pick<DesignContents, 'splits' | 'facts'> {
  if (sweepsData(design)) return {};
  if (design.kind === 'facts') {
    const facts = factsDatasetOf(design);
    return { facts, splits: sentenceSplits(facts) };
  }
  const splits = sequencesDatasetOf(design, runCode).splits.map((split): ReadableSplit => {
    const { name, rows, width, labelled } = split;
    const vocabSize = split.design.vocab_size;
    return { name, rows, width, labelled, vocabSize, batches: (from, to) => split.batches(from, to) };
  });
  return { splits };
}

/** A change to a loaded design would have no effect on its data, so it is made to fail. */
function frozenCopyOf<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value), (_, part) => Object.freeze(part));
}

export async function loadedDesignOf(source: unknown, options: LoadOptions): Promise<LoadedDesign> {
  const opened = await openSource(source);
  const runCode = codeRunnerFor(opened.design, options);
  const { design, warnings } = await withCodeChecked(opened, runCode);
  const dataset = datasetOf(design, runCode);
  const loaded = frozenCopyOf<LoadedDesign>({
    kind: design.kind,
    settings: design,
    warnings: warnings.map(describeProblem),
    splits: (dataset.splits ?? []).map(({ name, rows, width, vocabSize }) => ({
      name: name as AnySplit,
      rows,
      maxLength: width,
      vocabSize,
    })),
  });
  CONTENTS.set(loaded, { opened: opened.design, design, runCode, ...dataset });
  return loaded;
}

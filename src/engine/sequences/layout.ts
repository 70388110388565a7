/** The splits of a design, and the parts that each is mixed from. None of this generates a row. */

import { listOf, quote } from '../settings/message-text';
import { oncePer } from '../settings/once-per';
import { InputError } from '../settings/problem';
import { shortestLength } from './common-settings';
import {
  generatorsOf,
  isListed,
  isScored,
  overridableKeys,
  soleGenerator,
  withoutDerivedSizes,
} from './design-generators';
import { type Generator, isScoredIn, type OwnTest, variationsOf } from './generator';
import { areSameOverrides, type Overrides } from './overrides';
import { refuse, resolve, sizesNeeded } from './resolve';
import type { SequencesDesign } from './schema';

/** The rows that one generator writes with one set of values. */
export interface SplitPart {
  /** The generator, which is absent for custom code. */
  readonly generator?: Generator;
  /** The generator's own test, if the rows are those of one. It writes and explains them in the generator's place. */
  readonly test?: OwnTest;
  readonly design: SequencesDesign;
  readonly overrides: Overrides;
  readonly weight: number;
}

/**
 * Whether every token of a part's rows is its own label. That is so where a task asks for it, and for a generator that
 * scores nothing when it is mixed with a task.
 */
export function labelsEveryToken({ generator, test, design }: SplitPart): boolean {
  if (!generator || test || !isScored(design)) return false;
  return !isScoredIn(generator, design) || Boolean(generator.scoresEveryToken?.(design));
}

export interface SplitLayout {
  /** `train`, `val`, `test`, or `test_` and a name. */
  readonly name: string;
  readonly rows: number;
  /** The values in which a test differs from the design. `design` has them applied. */
  readonly overrides: Overrides;
  readonly design: SequencesDesign;
  readonly parts: readonly SplitPart[];
  /** The most tokens that a row can have. */
  readonly width: number;
  /** Whether some rows may be shorter than the width. */
  readonly ragged: boolean;
}

/**
 * The design with overrides applied. For messages, `owner` names what has the overrides, and `field` is the setting
 * that holds them.
 */
function overridden(design: SequencesDesign, overrides: Overrides, field: string, owner: string): SequencesDesign {
  if (Object.keys(overrides).length === 0) return design;
  const allowed = overridableKeys(design);
  const forbidden = Object.keys(overrides).find((key) => !allowed.includes(key));
  if (forbidden !== undefined) {
    const cause = `${owner[0].toUpperCase()}${owner.slice(1)} cannot differ in ${quote(forbidden)}.`;
    refuse([
      {
        field,
        cause,
        fix:
          allowed.length > 0
            ? `It can differ in ${listOf(allowed)}.`
            : 'This generator has no setting that can differ.',
      },
    ]);
  }
  try {
    const plain = { test_overrides: {}, test_splits: [], train_mix: [], stages: [] };
    return resolve({ ...withoutDerivedSizes(design), ...overrides, ...plain }).design;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      ...error.problems.map((own) => ({ field, cause: `In ${owner}, ${own.field}: ${own.cause}`, fix: own.fix })),
    );
  }
}

/** The design for one generator of a mixture, which keeps its own sizes and only the variations that it allows. */
function asMember(design: SequencesDesign, generator: Generator): SequencesDesign {
  const refused = ['noise_probability', 'length_variation'].filter((key) => !variationsOf(generator).includes(key));
  return { ...design, ...sizesNeeded(generator, design), ...Object.fromEntries(refused.map((key) => [key, 0])) };
}

function partsOf(design: SequencesDesign, overrides: Overrides, weight: number): SplitPart[] {
  if (design.generator !== 'mixture') return [{ generator: soleGenerator(design), design, overrides, weight }];
  return generatorsOf(design).map((generator) => ({
    generator,
    design: asMember(design, generator),
    overrides,
    weight: weight * (design.mixture[generator.name] ?? 0),
  }));
}

/**
 * The parts of the training split: those of `train_mix`, or else an equal part for each difficulty that a stage asks
 * for.
 */
function trainingParts(design: SequencesDesign): SplitPart[] {
  const { train_mix: mix, stages } = design;
  if (mix.length === 0 || isListed(design)) {
    const distinct = stages.filter(({ overrides = {} }, place) =>
      [{}, ...stages.slice(0, place).map((earlier) => earlier.overrides ?? {})].every(
        (other) => !areSameOverrides(other, overrides),
      ),
    );
    if (distinct.length === 0) return partsOf(design, {}, 1);
    return distinct.flatMap(({ name, overrides = {} }) =>
      partsOf(overridden(design, overrides, 'stages', `stage ${name}`), overrides, 1),
    );
  }
  const lost = stages.find(({ overrides = {} }) => !mix.some((part) => asksFor(overrides, part.overrides)));
  if (lost) {
    const cause = `No part of train_mix has the overrides of ${lost.name}.`;
    refuse([{ field: 'stages', cause, fix: 'Give it those of a part, or leave train_mix out.' }]);
  }
  return mix.flatMap(({ weight, overrides }, place) =>
    partsOf(overridden(design, overrides, 'train_mix', `part ${place + 1}`), overrides, weight),
  );
}

/** Whether a stage takes the rows of a part. A stage with no overrides takes rows of every part. */
export function asksFor(stageOverrides: Overrides, partOverrides: Overrides): boolean {
  return Object.keys(stageOverrides).length === 0 || areSameOverrides(stageOverrides, partOverrides);
}

function splitOf(
  name: string,
  rows: number,
  design: SequencesDesign,
  overrides: Overrides = {},
  parts = partsOf(design, {}, 1),
): SplitLayout {
  const width = Math.max(...parts.map((part) => part.design.seq_length));
  const ragged = parts.some(
    ({ generator, design: own }) => !generator || shortestLength(own) < width || generator.shortens?.(own),
  );
  return { name, rows, overrides, design, parts, width, ragged };
}

/** The tests that the generators bring. In a mixture, each has only the rows of its own generator. */
function ownTests(design: SequencesDesign): SplitLayout[] {
  return partsOf(design, {}, 1).flatMap((part) =>
    (part.generator?.tests ?? []).map((test) =>
      splitOf(`test_${test.name}`, design.task_test_rows, design, {}, [{ ...part, test }]),
    ),
  );
}

function namedTests(design: SequencesDesign): SplitLayout[] {
  const names = design.test_splits.map(({ name }) => name.toLowerCase());
  const twice = design.test_splits.find((_, place) => names.indexOf(names[place]) < place);
  if (twice) refuse([{ field: 'test_splits', cause: `${twice.name} is the name of two tests.`, fix: 'Rename one.' }]);
  const taken = generatorsOf(design)
    .flatMap(({ tests = [] }) => tests)
    .find(({ name }) => names.includes(name));
  if (taken) {
    const cause = `${taken.name} is the name of a test that comes with the task.`;
    refuse([{ field: 'test_splits', cause, fix: 'Give yours another name.' }]);
  }
  return design.test_splits.map(({ name, rows, overrides }) =>
    splitOf(`test_${name}`, rows, overridden(design, overrides, 'test_splits', `test ${name}`), overrides),
  );
}

function allSplits(design: SequencesDesign): SplitLayout[] {
  const parts = trainingParts(design);
  const listed = soleGenerator(design)?.lists?.(design);
  if (listed) return Object.entries(listed).map(([name, rows]) => splitOf(name, rows, design));
  const { num_train, num_val, num_test, test_overrides } = design;
  return [
    splitOf('train', num_train, design, {}, parts),
    splitOf('val', num_val, design, {}, parts),
    splitOf('test', num_test, overridden(design, test_overrides, 'test_overrides', 'the test split'), test_overrides),
    ...ownTests(design),
    ...namedTests(design),
  ];
}

/** The splits that have rows, training first. Throws an InputError if some overrides do not work. */
export const splitLayoutsOf = oncePer((design: SequencesDesign): SplitLayout[] =>
  allSplits(design).filter(({ rows }) => rows > 0),
);

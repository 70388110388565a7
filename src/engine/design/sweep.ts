/** The variants of a design that gives one or two settings a list of values. */
import { closest } from 'fastest-levenshtein';
import { GRAPH_KEYS } from '../facts/settings/schema';
import { soleGenerator, withoutDerivedSizes } from '../sequences/design-generators';
import { SIZES } from '../sequences/generator';
import type { SequencesDesign } from '../sequences/schema';
import { quote } from '../settings/message-text';
import { formatCount } from '../settings/numbers';
import { describeProblem, InputError, type Problem } from '../settings/problem';
import { applies, defaultsOf, type Setting, settingsOf, type Values } from '../settings/setting';
import { MAX_SWEPT_SETTINGS, MAX_VARIANTS } from '../settings/sweep';
import { type Design, type Kind, openSingleDesign, SCHEMAS } from './single-design';

export type SweptValue = number | boolean | string;

export interface Variant {
  /** The name of the variant's folder, such as `seed-1_repeats-10`. */
  readonly folder: string;
  /** The variant's value for each key of the sweep. */
  readonly values: readonly SweptValue[];
  readonly design: Design;
  readonly warnings: readonly Problem[];
}

export const isSweep = ({ sweep }: Design): boolean => Object.keys(sweep).length > 0;

/** Whether the design, or any variant of it, runs the design's own code. */
export function usesCode(design: Design): design is SequencesDesign {
  return design.kind === 'sequences' && [design.generator, ...(design.sweep.generator ?? [])].includes('custom');
}

function refuse(cause: string, fix: string): never {
  throw new InputError({ field: 'sweep', cause, fix });
}

/** The settings that a sweep can vary: single numbers, switches and choices, except those that a stored graph fixes. */
export function sweepableSettings(design: Values & { readonly kind: Kind }): Setting[] {
  const isStored = (key: string): boolean => Boolean(design.stored_graph) && GRAPH_KEYS.some((other) => other === key);
  return settingsOf(SCHEMAS[design.kind]).filter(
    ({ key, control }) => ['number', 'switch', 'choice'].includes(control.type) && !isStored(key),
  );
}

function sweptSettings(design: Design): Setting[] {
  const sweepable = sweepableSettings(design);
  const keys = Object.keys(design.sweep);
  if (keys.length > MAX_SWEPT_SETTINGS) refuse(`It varies ${keys.length} settings.`, 'Keep one or two.');
  const count = Object.values(design.sweep).reduce((product, { length }) => product * length, 1);
  if (count > MAX_VARIANTS) refuse(`It has more than ${formatCount(MAX_VARIANTS)} variants.`, 'Give fewer values.');
  const nearest = (key: string): string =>
    closest(
      key.slice(0, 64),
      sweepable.map((setting) => setting.key),
    );
  return keys.map(
    (key) =>
      sweepable.find((setting) => setting.key === key) ??
      refuse(
        `${quote(key)} is not a number or a choice that this design can vary.`,
        `The nearest is "${nearest(key)}".`,
      ),
  );
}

/**
 * The settings that all variants start from. A size that was left at one generator's default is dropped, so that each
 * variant gets the default of its own generator.
 */
function sharedSettings(design: Design): Values {
  const own: Values = soleGenerator(design)?.defaults ?? {};
  const usual = defaultsOf(SCHEMAS.sequences);
  const isDefaultSize = (key: string, value: unknown): boolean =>
    SIZES.some((size) => size === key) && value === (own[key] ?? usual[key]);
  return Object.fromEntries(
    Object.entries(withoutDerivedSizes(design)).filter(([key, value]) => !isDefaultSize(key, value)),
  );
}

/** Runs `work` for one variant, and reports its first problem as a problem of the sweep. */
function asVariant<Result>(keys: readonly string[], given: readonly SweptValue[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [problem] = error.problems;
    const where = keys.map((key, place) => `${key} ${quote(given[place])}`).join(' and ');
    return refuse(`With ${where}, ${describeProblem({ ...problem, fix: '' }).trim()}`, problem.fix);
  }
}

function variantOf(design: Design, keys: readonly string[], given: readonly SweptValue[]): Variant {
  const changes = Object.fromEntries(keys.map((key, place) => [key, given[place]]));
  const settings = { ...sharedSettings(design), ...changes, sweep: {} };
  const { design: variant, warnings } = asVariant(keys, given, () => openSingleDesign(settings));
  const values = keys.map((key, place) => ((variant as Values)[key] ?? given[place]) as SweptValue);
  return { folder: keys.map((key, place) => `${key}-${values[place]}`).join('_'), values, design: variant, warnings };
}

export function forEachVariant(design: Design, check: (variant: Design) => unknown): void {
  for (const variant of variantsOf(design))
    asVariant(Object.keys(design.sweep), variant.values, () => check(variant.design));
}

/**
 * The variants, ordered by the first setting's values and then by the second's. Throws an InputError unless every
 * variant is valid.
 */
export function variantsOf(design: Design): Variant[] {
  const settings = sweptSettings(design);
  const keys = settings.map(({ key }) => key);
  const combinations = Object.values(design.sweep).reduce<SweptValue[][]>(
    (soFar, values) => soFar.flatMap((start) => values.map((value) => [...start, value])),
    [[]],
  );
  const variants = combinations.map((given) => variantOf(design, keys, given));
  const idle = settings.find((setting) => !variants.some((variant) => applies(setting, variant.design)));
  if (idle?.needs) {
    refuse(`${idle.key} has no effect unless ${idle.needs.description}.`, `Change ${idle.needs.key}, or vary another.`);
  }
  const twice = variants.find(({ folder }, place) => variants.findIndex((other) => other.folder === folder) < place);
  if (twice) refuse(`The variant ${twice.folder} stands twice.`, 'Give each value once.');
  return variants;
}

/**
 * The warnings of all variants, each given once. A setting is reported as having no effect only if it has none in any
 * variant.
 */
export function warningsOf(variants: readonly Variant[]): Problem[] {
  const firstOfEach = new Map<string, Problem>();
  for (const { folder, design, warnings } of variants) {
    for (const warning of warnings) {
      const setting = settingsOf(SCHEMAS[design.kind]).find(({ key }) => key === warning.field);
      const appliesElsewhere =
        setting && !applies(setting, design) && variants.some((other) => applies(setting, other.design));
      if (appliesElsewhere || firstOfEach.has(warning.cause + warning.field)) continue;
      const isInAll = variants.every((other) => other.warnings.some(({ cause }) => cause === warning.cause));
      firstOfEach.set(
        warning.cause + warning.field,
        isInAll ? warning : { ...warning, cause: `In ${folder}: ${warning.cause}` },
      );
    }
  }
  return [...firstOfEach.values()];
}

/** The variants of a design that gives one or two settings a list of values. */
import * as z from 'zod/mini';
import { soleGenerator, withoutDerivedSizes } from '../sequences/design-generators';
import { SIZES } from '../sequences/generator';
import type { SequencesDesign } from '../sequences/schema';
import { quote } from '../settings/message-text';
import { valueAtPath, withValueAtPath } from '../settings/paths';
import { describeProblem, InputError, type Problem } from '../settings/problem';
import { applies, defaultsOf, settingsOf, type Values } from '../settings/setting';
import { type Design, openSingleDesign, SCHEMAS } from './single-design';
import { type SweepableSetting, sweepableAt } from './sweepable';
import { sweepError, sweptSettingsOf } from './swept-settings';

export type SweptValue = number | boolean | string;

export interface Variant {
  /** The variant's name, such as `seed-1_repeats-10`. For those of `dataVariantsOf`, it names a folder of the bundle. */
  readonly folder: string;
  /** The value of each swept setting by its path, in the order of the sweep. */
  readonly values: Readonly<Record<string, SweptValue>>;
  /** The label of each swept setting by its path, such as "Trial: Width". */
  readonly labels: Readonly<Record<string, string>>;
  /** The design with these values, and with no sweep. */
  readonly design: Design;
  readonly warnings: readonly Problem[];
}

export const isSweep = ({ sweep }: Design): boolean => Object.keys(sweep).length > 0;

/** The design with only that part of its sweep which changes the data. */
export function dataSweepOf(design: Design): Design {
  const paths = sweptSettingsOf(design).flatMap(({ path, changesData }) => (changesData ? [path] : []));
  return { ...design, sweep: Object.fromEntries(paths.map((path) => [path, design.sweep[path]])) };
}

/** Whether the design stands for a folder of bundles. A sweep of settings that change no data has one plain bundle. */
export const sweepsData = (design: Design): boolean => isSweep(dataSweepOf(design));

/** Whether the design, or any variant of it, runs the design's own code. */
export function usesCode(design: Design): design is SequencesDesign {
  return design.kind === 'sequences' && [design.generator, ...(design.sweep.generator ?? [])].includes('custom');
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

/** A variant as a message names it, such as `seed 1 and repeats 10`. */
function describeVariant(values: Variant['values']): string {
  return Object.entries(values)
    .map(([path, value]) => `${path} ${quote(value)}`)
    .join(' and ');
}

/** Runs `work` for one variant, and reports its first problem as a problem of the sweep. */
function asVariant<Result>(values: Variant['values'], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [problem] = error.problems;
    const cause = describeProblem({ ...problem, fix: '' }).trim();
    throw sweepError(`With ${describeVariant(values)}, ${cause}`, problem.fix);
  }
}

/** Sets one swept value. It is checked on its own first, so that advice is about it and not about the list around it. */
function withSweptValue(settings: Values, { path, schema, accepts }: SweepableSetting, value: SweptValue): Values {
  const [issue] = z.safeParse(schema, value).error?.issues ?? [];
  if (issue) throw new InputError({ field: path, cause: `${quote(value)} ${issue.message}.`, fix: `Use ${accepts}.` });
  // A design leaves out the groups of a generator that it does not use, which a variant may then use.
  const [key] = path.split('.');
  const group = settings[key] ?? defaultsOf(SCHEMAS[settings.kind as Design['kind']])[key];
  return withValueAtPath({ ...settings, [key]: group }, path, value);
}

/** A swept value as the variant has read it. A list of one number counts as that number. */
function valueAsRead(variant: Design, path: string, given: SweptValue): SweptValue {
  const value = valueAtPath(variant, path) ?? given;
  if (!Array.isArray(value)) return value as SweptValue;
  return value.length === 1 ? value[0] : value.join('+');
}

function variantOf(design: Design, swept: readonly SweepableSetting[], given: Variant['values']): Variant {
  const { design: variant, warnings } = asVariant(given, () => {
    const settings = swept.reduce((soFar, one) => withSweptValue(soFar, one, given[one.path]), sharedSettings(design));
    return openSingleDesign({ ...settings, sweep: {} });
  });
  const values = swept.map(({ path }) => [path, valueAsRead(variant, path, given[path])] as const);
  return {
    folder: values.map(([path, value]) => `${path}-${value}`).join('_'),
    values: Object.fromEntries(values),
    labels: Object.fromEntries(swept.map(({ path, label }) => [path, label])),
    design: variant,
    warnings,
  };
}

/** Whether the design leaves the setting at `path` without effect. */
const isIdleIn = (design: Design, path: string): boolean => sweepableAt(design, path)?.unmet !== undefined;

function refuseIdle(path: string, variants: readonly Variant[]): void {
  const unmet = sweepableAt(variants[0].design, path)?.unmet;
  if (unmet && variants.every(({ design }) => isIdleIn(design, path)))
    throw sweepError(
      `\`${path}\` has no effect unless ${unmet.description}.`,
      `Change \`${unmet.key}\`, or vary another setting.`,
    );
}

function refuseRepeats(variants: readonly Variant[]): void {
  // Some file systems take names that differ only in case for the same folder.
  const folders = variants.map(({ folder }) => folder.toLowerCase());
  const twice = variants.find((_, place) => folders.indexOf(folders[place]) < place);
  if (twice)
    throw sweepError(`The variant with ${describeVariant(twice.values)} stands twice.`, 'Give each value once.');
}

/**
 * All variants, ordered by the first setting's values and then by the second's. A design with no sweep has one, with
 * no values. Throws an InputError unless every variant is valid.
 */
export function variantsOf(design: Design): Variant[] {
  const swept = sweptSettingsOf(design);
  const combinations = swept.reduce<Variant['values'][]>(
    (soFar, { path }) => soFar.flatMap((start) => design.sweep[path].map((value) => ({ ...start, [path]: value }))),
    [{}],
  );
  const variants = combinations.map((given) => variantOf(design, swept, given));
  for (const { path } of swept) refuseIdle(path, variants);
  refuseRepeats(variants);
  return variants;
}

/**
 * The variants that get a folder in the bundle: one for each combination of the swept settings that change the data.
 * The other swept settings keep the design's own values. Unless `sweepsData`, there are none.
 */
export function dataVariantsOf(design: Design): Variant[] {
  return sweepsData(design) ? variantsOf(dataSweepOf(design)) : [];
}

export function forEachDataVariant(design: Design, check: (variant: Design) => unknown): void {
  for (const variant of dataVariantsOf(design)) asVariant(variant.values, () => check(variant.design));
}

/** Like `isIdleIn`, but also for a list or a group of the design, which no sweep can vary as a whole. */
function hasNoEffect(design: Design, field: string): boolean {
  const setting = settingsOf(SCHEMAS[design.kind]).find(({ key }) => key === field);
  return setting ? !applies(setting, design) : isIdleIn(design, field);
}

/**
 * The warnings of all variants, each given once. A setting is reported as having no effect only if it has none in any
 * variant.
 */
export function warningsOf(variants: readonly Variant[]): Problem[] {
  const firstOfEach = new Map<string, Problem>();
  for (const { values, design, warnings } of variants) {
    for (const warning of warnings) {
      const { field = '' } = warning;
      const appliesElsewhere =
        hasNoEffect(design, field) && variants.some((other) => !hasNoEffect(other.design, field));
      if (appliesElsewhere || firstOfEach.has(warning.cause + warning.field)) continue;
      const isInAll = variants.every((other) => other.warnings.some(({ cause }) => cause === warning.cause));
      firstOfEach.set(
        warning.cause + warning.field,
        isInAll ? warning : { ...warning, cause: `With ${describeVariant(values)}: ${warning.cause}` },
      );
    }
  }
  return [...firstOfEach.values()];
}

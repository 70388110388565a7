/** The variants of a design that gives one or two settings a list of values. */
import { closest } from 'fastest-levenshtein';
import { GRAPH_KEYS } from '../facts/schema';
import { withoutDerivedSizes } from '../sequences/open';
import { formatCount } from '../settings/numbers';
import { describeProblem, InputError, quote } from '../settings/problem';
import { applies, type Setting, settingsOf, type Values } from '../settings/setting';
import { MAX_SWEPT_SETTINGS, MAX_VARIANTS } from '../settings/sweep';
import { type Design, type Kind, openSingleDesign, SCHEMAS } from './single-design';

export type SweptValue = number | boolean | string;

export interface Variant {
  /** Such as `seed-1_repeats-10`. */
  readonly folder: string;
  /** One for each key of the sweep. */
  readonly values: readonly SweptValue[];
  readonly design: Design;
}

export const isSweep = ({ sweep }: Design): boolean => Object.keys(sweep).length > 0;

function refuse(cause: string, fix: string): never {
  throw new InputError({ field: 'sweep', cause, fix });
}

/** The settings that are one number or choice. A stored graph fixes its own. */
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

function variantOf(design: Design, keys: readonly string[], given: readonly SweptValue[]): Variant {
  const changes = Object.fromEntries(keys.map((key, place) => [key, given[place]]));
  try {
    const variant = openSingleDesign({ ...withoutDerivedSizes(design), ...changes, sweep: {} }).design;
    const values = keys.map((key, place) => ((variant as Values)[key] ?? given[place]) as SweptValue);
    return { folder: keys.map((key, place) => `${key}-${values[place]}`).join('_'), values, design: variant };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [problem] = error.problems;
    const where = keys.map((key, place) => `${key} ${quote(given[place])}`).join(' and ');
    return refuse(`With ${where}, ${describeProblem({ ...problem, fix: '' }).trim()}`, problem.fix);
  }
}

/** In order of the first setting's values, then the second's. Throws an InputError unless every variant works. */
export function variantsOf(design: Design): Variant[] {
  const settings = sweptSettings(design);
  const keys = settings.map(({ key }) => key);
  const combinations = Object.values(design.sweep).reduce<SweptValue[][]>(
    (sofar, values) => sofar.flatMap((start) => values.map((value) => [...start, value])),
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

/** Which generators a design uses, and what follows from that for its other settings. The settings need not be valid yet. */

import { isRecord } from '../settings/is-record';
import { listOf } from '../settings/message-text';
import { applies, settingsOf, type Values } from '../settings/setting';
import { type Generator, isScoredIn, ROW_COUNTS, SIZES, showsAnswersIn, variationsOf } from './generator';
import { GENERATORS } from './registry';

export const MIXABLE = GENERATORS.filter(({ lists }) => !lists).map(({ name }) => name);

/** The generators that write a design's rows: one, those of a mixture, or none for custom code. */
export function generatorsOf({ generator, mixture }: Values): Generator[] {
  const isUsed = (name: string): boolean =>
    generator === 'mixture' ? isRecord(mixture) && Boolean(mixture[name]) : generator === name;
  return GENERATORS.filter(({ name }) => isUsed(name));
}

/** The generator of a design that is not a mixture or custom code. */
export function soleGenerator({ generator }: Values): Generator | undefined {
  return GENERATORS.find(({ name }) => name === generator);
}

const scoredGeneratorsOf = (design: Values): Generator[] =>
  generatorsOf(design).filter((generator) => isScoredIn(generator, design));

/** Whether the design's rows have labels. */
export function isScored(design: Values): boolean {
  if (design.generator === 'custom') return design.code_labels === true;
  return scoredGeneratorsOf(design).length > 0;
}

/** Whether `answers_in_input` decides anything. */
export function canShowAnswers(design: Values): boolean {
  return scoredGeneratorsOf(design).some(
    ({ hidesAnswers, alwaysShowsAnswers }) => !hidesAnswers && !alwaysShowsAnswers,
  );
}

/** Whether every answer stands in the input too. The result is undefined for custom code, where that is not known. */
export function showsAnswers(design: Values): boolean | undefined {
  if (design.generator === 'custom') return undefined;
  return scoredGeneratorsOf(design).every((generator) => showsAnswersIn(generator, design));
}

/** Whether any of the design's generators brings tests of its own. */
export function hasOwnTests(design: Values): boolean {
  return generatorsOf(design).some(({ tests }) => tests !== undefined);
}

/** Whether the generator has a fixed set of rows, and divides them among the splits itself. */
export function isListed(design: Values): boolean {
  return soleGenerator(design)?.lists !== undefined;
}

/** Whether no row can stand both in training and in another split. */
export function isDisjoint(design: Values): boolean {
  return design.disjoint_splits === true || isListed(design);
}

const isAmong = <Key extends string>(keys: readonly Key[], key: string): key is Key => keys.some((own) => own === key);

/** Whether a size or a number of rows follows from the other settings. */
export function isDerived(design: Values, key: string): boolean {
  const generators = generatorsOf(design);
  if (isAmong(ROW_COUNTS, key)) return isListed(design);
  return isAmong(SIZES, key) && generators.length > 0 && generators.every(({ derives }) => derives?.[key]);
}

/**
 * Whether a variation, such as noise, applies to any rows. In a mixture, it applies to those of the generators that
 * allow it.
 */
export function allowsVariation(design: Values, key: string): boolean {
  if (design.generator === 'custom') return key !== 'noise_probability' || !isScored(design);
  if (design.generator === 'mixture' && key === 'vocab_distribution') return true;
  const generators = generatorsOf(design);
  return generators.length === 0 || generators.some((generator) => variationsOf(generator).includes(key));
}

/** The same settings, less those that were derived from the rest and would go stale with any change. */
export function withoutDerivedSizes(settings: Values): Values {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !isDerived(settings, key)));
}

function openSettings(design: Values, sizes: readonly string[], variations: readonly string[]): string[] {
  return [
    ...sizes.filter((key) => !isDerived(design, key)),
    ...variations.filter((key) => allowsVariation(design, key)),
  ];
}

/** The settings in which a test, a stage or a part of training may differ from the design. */
export function overridableKeys(design: Values): string[] {
  return [
    ...openSettings(design, ['seq_length'], ['length_variation', 'noise_probability']),
    ...generatorsOf(design).flatMap(({ harder = [] }) => harder),
    ...(design.generator === 'custom' ? ['custom_param'] : []),
  ];
}

/** How to give a design more possible rows, in terms of the settings that it has. */
export function varietyAdvice(design: Values): string {
  if (design.generator === 'custom') return 'make the code draw more of each row at random';
  const own = generatorsOf(design).flatMap(({ variety = [], settings }) =>
    variety.filter((key) =>
      settingsOf({ shape: settings }).some((setting) => setting.key === key && applies(setting, design)),
    ),
  );
  const keys = [...own, ...openSettings(design, SIZES, ['noise_probability'])];
  return keys.length > 0
    ? `raise ${listOf(
        keys.map((key) => `\`${key}\``),
        'or',
      )}`
    : 'give the generator more to choose from';
}

import { type OpenedDesign, openSingleDesign } from './single-design';
import { isSweep, variantsOf, warningsOf } from './sweep';

export { type Design, isDesignKey, type Kind, kindOf, type OpenedDesign, SCHEMAS } from './single-design';

/**
 * The one way in for files, links, browser storage and command flags: fills defaults and validates.
 * Throws an InputError that lists what is wrong.
 */
export function openDesign(input: unknown): OpenedDesign {
  const opened = openSingleDesign(input);
  if (!isSweep(opened.design)) return opened;
  // A sweep is kept as lists of the values that its variants have, however they were written.
  const variants = variantsOf(opened.design);
  const lists = Object.keys(opened.design.sweep).map((key, place) => [
    key,
    [...new Set(variants.map(({ values }) => values[place]))],
  ]);
  return { warnings: warningsOf(variants), design: { ...opened.design, sweep: Object.fromEntries(lists) } };
}

/** JSON with one setting on each line, however long its value is. */
export function designToJson(design: object): string {
  const lines = Object.entries(design).map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `{\n${lines.join(',\n')}\n}\n`;
}

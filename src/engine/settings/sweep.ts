/** The `sweep` setting, and the short ways to write its lists of values. `design/sweep.ts` makes the variants. */
import * as z from 'zod/mini';
import { isRecord } from './is-record';
import { structured } from './setting-types';

export const MAX_SWEPT_SETTINGS = 2;
export const MAX_VARIANTS = 100;

/**
 * Reads a text such as `1, 2 5..7` as a list. A range that is too long for any sweep is cut just past the limit, so
 * that the later check of the limit refuses it.
 */
function readValues(text: string): unknown[] {
  return text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .flatMap((word): unknown[] => {
      const [, first, last] = /^(\d+)\.\.(\d+)$/.exec(word)?.map(Number) ?? [];
      if (first <= last)
        return Array.from({ length: Math.min(last - first, MAX_VARIANTS) + 1 }, (_, step) => first + step);
      return [word === 'true' || word === 'false' ? word === 'true' : word];
    });
}

function readSweep(value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, values]) => [key, typeof values === 'string' ? readValues(values) : values]),
  );
}

const sweptValue = z
  .union([z.number(), z.boolean(), z.string()], 'is not a number, a choice, true or false')
  .check(
    z.refine((value) => !/^0\d\d$/.test(String(value)), 'follows a comma, which parts values here: write 1000 or 1k'),
  );

export const SWEEP_SETTING = structured({
  group: 'Sweep',
  label: 'Sweep',
  help: 'The download holds a bundle for each combination.',
  editor: 'sweep',
  schema: z.record(
    z.string(),
    z.array(sweptValue, 'is not a list').check(z.minLength(1, 'is empty')),
    'is not a group of settings',
  ),
  read: readSweep,
  default: {},
  accepts: 'lists of values for one or two settings, such as {"seed": [1, 2, 3]}',
});

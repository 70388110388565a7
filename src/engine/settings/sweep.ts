/** The `sweep` setting, and the short ways to write its lists of values. `design/sweep.ts` makes the variants. */
import * as z from 'zod/mini';
import { isRecord } from './is-record';
import { structured } from './setting-types';

export const MAX_SWEPT_SETTINGS = 2;
export const MAX_VARIANTS = 100;

/** A list that is too long for any sweep is cut to this length, so that it is refused without being read whole. */
const PAST_LIMIT = MAX_VARIANTS + 1;

/** Reads a text such as `1, 2 5..7` as a list. */
function readValues(text: string): unknown[] {
  // A separator at the start gives one empty word.
  return text
    .split(/[\s,;]+/, PAST_LIMIT + 1)
    .filter(Boolean)
    .flatMap((word): unknown[] => {
      const [, first, last] = /^(\d+)\.\.(\d+)$/.exec(word)?.map(Number) ?? [];
      if (first <= last)
        return Array.from({ length: Math.min(last - first + 1, PAST_LIMIT) }, (_, step) => first + step);
      return [word === 'true' || word === 'false' ? word === 'true' : word];
    });
}

function readList(given: unknown): unknown {
  const values = typeof given === 'string' ? readValues(given) : given;
  return Array.isArray(values) ? values.slice(0, PAST_LIMIT) : values;
}

function readSweep(value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([path, values]) => [path, readList(values)]));
}

const sweptValue = z
  .union([z.number(), z.boolean(), z.string()], 'is not a number, a choice, true or false')
  .check(
    z.refine(
      (value) => !/^0\d\d$/.test(String(value)),
      'follows a comma, which separates values here: write 1000 or 1k',
    ),
  );

export const SWEEP_SETTING = structured({
  group: 'Sweep',
  label: 'Sweep',
  help: 'Try one or two settings at several values. The download gets a dataset for each combination.',
  editor: 'sweep',
  schema: z.record(
    z.string(),
    z.array(sweptValue, 'is not a list').check(z.minLength(1, 'is empty')),
    'is not a group of settings',
  ),
  read: readSweep,
  default: {},
  accepts:
    'lists of values for one or two settings by key or dotted path, such as {"edits.0.seed": [1, 2, 3], "trial.width": [32, 64]}',
});

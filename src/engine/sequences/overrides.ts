/** The settings by which tests and parts of training differ from the design. */
import * as z from 'zod/mini';
import { isRecord } from '../settings/is-record';
import type { Requirement } from '../settings/setting';
import { innerDecimal, innerWholeNumber, structured } from '../settings/setting-types';
import { isListed } from './design-generators';
import { SEQUENCE_LIMITS } from './limits';

export type Overrides = Readonly<Record<string, number>>;

export const overridesSchema = z.record(z.string(), innerDecimal(-1e9, 1e9), 'is not a group of settings');

export const IS_DRAWN: Requirement = {
  key: 'generator',
  description: 'the generator does not list its own rows',
  holds: (values) => !isListed(values),
};

/**
 * Moves loose overrides under `overrides`. An entry may have them beside its own keys, as in `{"name": "long",
 * "seq_length": 512}`.
 */
function gathered(entry: unknown, ownKeys: readonly string[]): unknown {
  if (!isRecord(entry) || 'overrides' in entry) return entry;
  const entries = Object.entries(entry);
  const [own, others] = [true, false].map((isOwn) => entries.filter(([key]) => ownKeys.includes(key) === isOwn));
  return { ...Object.fromEntries(own), overrides: Object.fromEntries(others) };
}

/** Reads named tests, given as a list or by name. A test without a name is named after its values. */
function readTests(value: unknown): unknown {
  const byName =
    isRecord(value) && Object.entries(value).map(([name, test]) => (isRecord(test) ? { name, ...test } : test));
  const list = byName || value;
  if (!Array.isArray(list)) return list;
  return list.map((entry, place) => {
    const test = gathered(entry, ['name', 'rows']);
    if (!isRecord(test)) return test;
    const values = isRecord(test.overrides) ? Object.values(test.overrides).join('_').replace(/\W/g, '_') : '';
    return {
      name: '',
      ...test,
      ...(typeof test.name !== 'string' && { name: String(test.name ?? (values || place + 1)) }),
    };
  });
}

const limited = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
  z
    .array(item, 'is not a list')
    .check(z.maxLength(SEQUENCE_LIMITS.parts, `has more than ${SEQUENCE_LIMITS.parts} entries`));

export const testSplitsSetting = structured({
  group: 'Tests and mixes',
  label: 'Named tests',
  help: 'Further test sets, each with settings of its own, such as longer rows.',
  needs: IS_DRAWN,
  entryLabel: 'Test',
  editor: 'tests',
  schema: limited(
    z.strictObject(
      {
        name: z
          .string('is not text')
          .check(
            z.regex(/^\w{1,40}$/, 'is not a name of up to 40 letters, digits and _'),
            z.regex(
              /^(?!(.*_)?(lengths|labels|metadata|mask)$)/i,
              'ends in a word that is kept for other files: lengths, labels, metadata or mask',
            ),
          ),
        rows: z._default(innerWholeNumber(1, SEQUENCE_LIMITS.rows), 1000),
        overrides: overridesSchema,
      },
      'is not a test',
    ),
  ),
  read: readTests,
  default: [],
  accepts:
    'tests with a name, rows and overrides, such as [{"name": "long", "rows": 500, "overrides": {"seq_length": 256}}]',
});

export const trainMixSetting = structured({
  group: 'Tests and mixes',
  label: 'Mixed sizes',
  help: 'Mixes the training and validation rows from parts, each with settings of its own.',
  needs: IS_DRAWN,
  entryLabel: 'Part',
  editor: 'mix',
  schema: limited(
    z.strictObject({ weight: z._default(innerDecimal(1e-9, 1e9), 1), overrides: overridesSchema }, 'is not a part'),
  ),
  read: (value) => (Array.isArray(value) ? value.map((part) => gathered(part, ['weight'])) : value),
  default: [],
  accepts: 'parts with a weight above 0 and overrides, such as [{"weight": 2, "overrides": {"seq_length": 64}}]',
});

export function describeOverrides(overrides: Overrides): string {
  return Object.entries(overrides)
    .map(([key, value]) => `${key} ${value}`)
    .join(', ');
}

export function areSameOverrides(one: Overrides, other: Overrides): boolean {
  return [...Object.keys(one), ...Object.keys(other)].every((key) => one[key] === other[key]);
}

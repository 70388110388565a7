/** Validates the user's settings against a schema, and turns zod's issues into problems with a cause and a fix. */
import { closest } from 'fastest-levenshtein';
import type * as z from 'zod/mini';
import { quote } from './message-text';
import { InputError, type Problem } from './problem';
import { layersAt } from './schema-layers';
import { applies, inputOf, isDefault, type Setting, settingsOf } from './setting';

const MAX_REPORTED = 20;
const MAX_KEY_LENGTH = 64;

const KINDS_OF_VALUE: Readonly<Record<string, string | undefined>> = {
  object: 'a group of keys',
  record: 'a group of keys',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

/**
 * The end of a sentence that starts with the faulty value, for a schema that has no message of its own. Zod's default
 * messages are whole sentences, so they would not fit there.
 */
function usualMessage(issue: z.core.$ZodRawIssue): string {
  const kind = issue.code === 'invalid_type' && KINDS_OF_VALUE[issue.expected];
  if (kind) return `is not ${kind}`;
  if (issue.code === 'too_big') return 'is too large';
  return issue.code === 'too_small' ? 'is too small' : 'is not allowed';
}

function causeOf(issue: z.core.$ZodIssue, steps: readonly string[]): string {
  const place = steps.length > 0 ? `In ${steps.join(', ')}: ` : '';
  if (issue.code === 'unrecognized_keys') return `${place}${quote(issue.keys[0])} is not a key here.`;
  if (issue.input === undefined) return `${place}a value is missing.`;
  const value = quote(issue.input);
  return `${place}${place ? value.replace(/^This/, 'this') : value} ${issue.message}.`;
}

/** The advice is about the faulty value itself where that is a number or a name, and otherwise about the whole setting. */
function problemOf(issue: z.core.$ZodIssue, schema: z.ZodMiniObject, setting: Setting): Problem {
  const inner = issue.path.slice(1);
  const input = issue.input === undefined ? undefined : layersAt(schema, issue.path).map(inputOf).find(Boolean);
  const steps = inner.map((step) => {
    if (typeof step === 'number') return `${setting.entryLabel?.toLowerCase() ?? 'entry'} ${step + 1}`;
    // The keys that lead to a declared value are ours. Others may be the user's, such as a relationship's name.
    return input && /^[a-z_]+$/.test(String(step)) ? `\`${String(step)}\`` : quote(step);
  });
  const isName = inner.length > 0 && issue.code === 'invalid_format';
  const fix = isName ? 'Choose another.' : `Use ${(input ?? setting).accepts}.`;
  return { field: setting.key, cause: causeOf(issue, steps), fix };
}

/** Fills defaults and checks each setting on its own. Throws an InputError that lists what is wrong. */
export function validate<Schema extends z.ZodMiniObject>(
  schema: Schema,
  input: Record<string, unknown>,
): z.output<Schema> {
  const known = Object.keys(schema.shape);
  const problems: Problem[] = Object.keys(input)
    .filter((key) => !Object.hasOwn(schema.shape, key))
    .slice(0, MAX_REPORTED)
    .map((key) => ({
      cause: `${quote(key)} is not a setting.`,
      fix: `The nearest is "${closest(key.slice(0, MAX_KEY_LENGTH), known)}"; rename it or remove it.`,
    }));

  const result = schema.safeParse(input, { reportInput: true, error: usualMessage });
  const settings = settingsOf(schema);
  for (const issue of result.error?.issues ?? []) {
    const field = String(issue.path[0]);
    if (issue.path.length === 0 || problems.some((problem) => problem.field === field)) continue;
    const setting = settings.find(({ key }) => key === field);
    problems.push(
      setting
        ? problemOf(issue, schema, setting)
        : { field, cause: `${issue.path.join('.')} ${issue.message}.`, fix: 'Correct it or remove it.' },
    );
  }
  if (!result.success || problems.length > 0) throw new InputError(...problems);
  return result.data;
}

/** A warning for each setting that was changed although the rest of the design leaves it without effect. */
export function idleSettings(schema: z.ZodMiniObject, design: Readonly<Record<string, unknown>>): Problem[] {
  return settingsOf(schema).flatMap((setting) => {
    if (!setting.needs || applies(setting, design) || isDefault(setting, design[setting.key])) return [];
    const cause = `It has no effect unless ${setting.needs.description}.`;
    const fix = `Change \`${setting.needs.key}\`, or leave \`${setting.key}\` at its default.`;
    return [{ field: setting.key, cause, fix }];
  });
}

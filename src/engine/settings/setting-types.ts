/** The functions that declare a setting of each type: numbers, switches, texts, choices and structured values. */
import * as z from 'zod/mini';
import { formatCount, parseNumber } from './numbers';
import { type Control, type Description, declare, declareInner, type Slider } from './setting';

interface Bounds {
  readonly min: number;
  readonly max: number;
  readonly slider?: Slider;
}

/** A typed `1.000` is one to some readers and a thousand to others. */
const DOTTED_THOUSANDS = /^\s*\d{1,3}(\.\d{3})+\s*$/;

function bounded({ min, max }: Bounds): z.ZodMiniNumber<number> {
  return z.number('is not a number').check(z.gte(min, 'is too small'), z.lte(max, 'is too large'));
}

function whole(bounds: Bounds): z.ZodMiniNumber<number> {
  return bounded(bounds).check(z.int('is not a whole number'));
}

/** A schema that passes the input through `read` before it checks it against `schema`. */
function preprocessed<Value>(read: (value: unknown) => unknown, schema: z.ZodMiniType<Value>): z.ZodMiniType<Value> {
  return z.pipe(z.transform(read), schema);
}

function readDecimal(value: unknown): unknown {
  return typeof value === 'string' ? (parseNumber(value) ?? value) : value;
}

function readWhole(value: unknown): unknown {
  return typeof value === 'string' && DOTTED_THOUSANDS.test(value) ? value : readDecimal(value);
}

function describeWhole({ min, max }: Bounds): string {
  return `a whole number from ${formatCount(min)} to ${formatCount(max)}`;
}

function describeDecimal({ min, max }: Bounds): string {
  return `a number from ${min} to ${max}, with a point for decimals`;
}

const SHARE_SLIDER: Slider = { min: 0, max: 1, step: 0.01 };

export function wholeNumber(options: Description & Bounds & { default: number }): z.ZodMiniType<number> {
  const schema = z._default(preprocessed(readWhole, whole(options)), options.default);
  const control: Control = { type: 'number', slider: options.slider };
  return declare(schema, { ...options, control, accepts: describeWhole(options) });
}

/** A whole number, or null to let Tokenloom choose. */
export function optionalWholeNumber(options: Description & Bounds): z.ZodMiniType<number | null> {
  const schema = z._default(preprocessed(readWhole, z.nullable(whole(options))), null);
  const control: Control = { type: 'number', optional: true };
  return declare(schema, { ...options, control, default: null, accepts: `${describeWhole(options)}, or none` });
}

/** Whole numbers in rising order, or null for all of them. One number, or a text such as `0, 2` or `all`, is read too. */
export function optionalWholeNumbers(options: Description & Bounds): z.ZodMiniType<number[] | null> {
  const read = (value: unknown): unknown => {
    if (value === null || value === 'all') return null;
    const items = typeof value === 'string' ? value.split(/[\s,+]+/).filter(Boolean) : [value].flat();
    return [...new Set(items.map(readWhole))].sort((a, b) => Number(a) - Number(b));
  };
  const list = z.array(whole(options)).check(z.minLength(1, 'is empty'));
  const schema = z._default(preprocessed(read, z.nullable(list)), null);
  const accepts = `${describeWhole(options)}, a list of them, or none`;
  return declare(schema, { ...options, control: { type: 'text', placeholder: 'auto' }, default: null, accepts });
}

/** A number, or null to let Tokenloom choose. */
export function optionalDecimal(options: Description & Bounds): z.ZodMiniType<number | null> {
  const schema = z._default(preprocessed(readDecimal, z.nullable(bounded(options))), null);
  const control: Control = { type: 'number', optional: true };
  return declare(schema, { ...options, control, default: null, accepts: `${describeDecimal(options)}, or none` });
}

export function decimal(options: Description & Bounds & { default: number }): z.ZodMiniType<number> {
  const schema = z._default(preprocessed(readDecimal, bounded(options)), options.default);
  const accepts = describeDecimal(options);
  return declare(schema, { ...options, control: { type: 'number', slider: options.slider }, accepts });
}

export function share(options: Description & { default: number }): z.ZodMiniType<number> {
  return decimal({ ...options, min: 0, max: 1, slider: SHARE_SLIDER });
}

export function toggle({
  default: isOn = false,
  ...options
}: Description & { default?: boolean }): z.ZodMiniType<boolean> {
  const schema = z._default(z.boolean('is neither true nor false'), isOn);
  return declare(schema, { ...options, control: { type: 'switch' }, default: isOn, accepts: 'true or false' });
}

/** A short text, or null. A number counts as its digits. */
export function optionalText(
  options: Description & { pattern: RegExp; accepts: string },
): z.ZodMiniType<string | null> {
  const read = (value: unknown): unknown => (typeof value === 'number' ? String(value) : value === '' ? null : value);
  const text = z.string('is not text').check(z.regex(options.pattern, 'is not allowed'));
  const schema = z._default(preprocessed(read, z.nullable(text)), null);
  return declare(schema, { ...options, control: { type: 'text' }, default: null });
}

export function choice<const Option extends string>(
  options: Description &
    Pick<Extract<Control, { options: unknown }>, 'optionLabels' | 'optionHelp'> & {
      options: readonly Option[];
      default: NoInfer<Option>;
    },
): z.ZodMiniType<Option> {
  const schema = z.prefault(z.enum(options.options, 'is not one of the choices'), options.default);
  const { optionLabels, optionHelp } = options;
  const control: Control = { type: 'choice', options: options.options, optionLabels, optionHelp };
  return declare(schema, { ...options, control, accepts: `one of ${options.options.join(', ')}` });
}

/** One or more options, as a list or as text with commas. */
export function choices<const Option extends string>(
  options: Description & {
    options: readonly Option[];
    optionLabels?: Readonly<Record<string, string>>;
    default: NoInfer<Option>[];
    aliases?: Record<string, NoInfer<Option>>;
  },
): z.ZodMiniType<Option[]> {
  const readList = (value: unknown): unknown => {
    const items = typeof value === 'string' ? value.split(',').map((item) => item.trim()) : value;
    if (!Array.isArray(items)) return items;
    const aliases = new Map<unknown, string>(Object.entries(options.aliases ?? {}));
    // The order of the list means nothing, so it is made that of the options and cannot change the data.
    const rank = (item: unknown): number => options.options.indexOf(item as Option);
    return [...new Set(items.map((item) => aliases.get(item) ?? item))].sort((a, b) => rank(a) - rank(b));
  };
  const list = z
    .array(z.enum(options.options, 'is not one of the choices'), 'is not a list')
    .check(z.minLength(1, 'is empty'));
  const schema = z.prefault(preprocessed(readList, list), options.default);
  const control: Control = { type: 'choices', options: options.options, optionLabels: options.optionLabels };
  return declare(schema, { ...options, control, accepts: `one or more of ${options.options.join(', ')}` });
}

interface StructuredOptions<Value> extends Description {
  readonly editor: Extract<Control, { type: 'editor' }>['editor'];
  readonly schema: z.ZodMiniType<Value>;
  readonly default: NoInfer<Value>;
  readonly accepts: string;
  /**
   * Converts the other forms that people write into the form of the schema. `written` is the value as it was given,
   * which is JSON text if it came from a flag.
   */
  read?(value: unknown, written: unknown): unknown;
}

/**
 * Parses a value that looks like JSON text, which is how a flag gives a list or a group of keys. Any other value comes
 * back unchanged.
 */
export function readJsonText(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** A list, a group of keys or a long text, which has an editor of its own on the page. */
export function structured<Value>({
  editor,
  schema,
  read,
  ...options
}: StructuredOptions<Value>): z.ZodMiniType<Value> {
  const reading = read ? preprocessed((value) => read(readJsonText(value), value), schema) : schema;
  return declare(z.prefault(reading, options.default) as z.ZodMiniType<Value>, {
    ...options,
    control: { type: 'editor', editor },
  });
}

/** A whole number inside a structured setting, read as a top-level one is. */
export function innerWholeNumber(min: number, max: number): z.ZodMiniType<number> {
  const schema = preprocessed(readWhole, whole({ min, max }));
  return declareInner(schema, { control: { type: 'number' }, accepts: describeWhole({ min, max }) });
}

export function innerDecimal(min: number, max: number): z.ZodMiniType<number> {
  const schema = preprocessed(readDecimal, bounded({ min, max }));
  const control: Control = { type: 'number', slider: min === 0 && max === 1 ? SHARE_SLIDER : undefined };
  return declareInner(schema, { control, accepts: describeDecimal({ min, max }) });
}

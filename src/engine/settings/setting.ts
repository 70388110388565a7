/**
 * A setting is declared once, as a zod schema with its label, help and bounds. Form controls, command flags,
 * validation messages and the settings reference are all made from that declaration.
 */
import * as z from 'zod';
import { formatCount, parseNumber } from './numbers';

/** When a setting applies: another is on or above 0, or has one of the listed values. */
export interface Requirement {
  readonly key: string;
  readonly oneOf?: readonly string[];
}

export interface Description {
  readonly label: string;
  readonly help: string;
  readonly group: string;
  /** The letter of a short command flag. */
  readonly short?: string;
  readonly needs?: Requirement;
}

export interface Slider {
  readonly min: number;
  readonly max: number;
  /** Left out for a logarithmic slider. */
  readonly step?: number;
}

export type Control =
  | { readonly type: 'number'; readonly slider?: Slider; readonly optional?: boolean }
  | { readonly type: 'switch' }
  | { readonly type: 'choice' | 'choices'; readonly options: readonly string[] };

interface Declaration extends Description {
  readonly control: Control;
  readonly default: unknown;
  /** The values that work, as words that follow "Use". */
  readonly accepts: string;
}

export interface Setting extends Declaration {
  readonly key: string;
}

const declarations = new WeakMap<z.ZodType, Declaration>();

export function declare<Schema extends z.ZodType>(schema: Schema, declaration: Declaration): Schema {
  const described = schema.meta({ title: declaration.label, description: declaration.help });
  declarations.set(described, declaration);
  return described;
}

/** The declared settings of a design schema, in the order of declaration. */
export function settingsOf(schema: z.ZodObject): Setting[] {
  return Object.entries(schema.shape).flatMap(([key, field]) => {
    const declaration = declarations.get(field);
    return declaration ? [{ key, ...declaration }] : [];
  });
}

export function applies({ needs }: Setting, values: Readonly<Record<string, unknown>>): boolean {
  if (!needs) return true;
  const value = values[needs.key];
  return needs.oneOf ? needs.oneOf.includes(String(value)) : Boolean(value);
}

export function isDefault(setting: Setting, value: unknown): boolean {
  return JSON.stringify(value) === JSON.stringify(setting.default);
}

export function describeRequirement({ key, oneOf }: Requirement): string {
  return oneOf ? `${key} is ${oneOf.join(' or ')}` : `${key} is set`;
}

export function flagOf(key: string): string {
  return `--${key.replaceAll('_', '-')}`;
}

interface Bounds {
  readonly min: number;
  readonly max: number;
  readonly slider?: Slider;
}

/** A typed `1.000` is one to some readers and a thousand to others. */
const DOTTED_THOUSANDS = /^\s*\d{1,3}(\.\d{3})+\s*$/;

function bounded({ min, max }: Bounds): z.ZodNumber {
  return z.number('is not a number').min(min, 'is too small').max(max, 'is too large');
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

export function wholeNumber(options: Description & Bounds & { default: number }): z.ZodType<number> {
  const schema = z.preprocess(readWhole, bounded(options).int('is not a whole number')).default(options.default);
  const control: Control = { type: 'number', slider: options.slider };
  return declare(schema, { ...options, control, accepts: describeWhole(options) });
}

/** A whole number, or null to let Tokenloom choose. */
export function optionalWholeNumber(options: Description & Bounds): z.ZodType<number | null> {
  const schema = z.preprocess(readWhole, bounded(options).int('is not a whole number').nullable()).default(null);
  const control: Control = { type: 'number', optional: true };
  return declare(schema, { ...options, control, default: null, accepts: `${describeWhole(options)}, or none` });
}

export function decimal(options: Description & Bounds & { default: number }): z.ZodType<number> {
  const schema = z.preprocess(readDecimal, bounded(options)).default(options.default);
  const accepts = `a number from ${options.min} to ${options.max}, with a point for decimals`;
  return declare(schema, { ...options, control: { type: 'number', slider: options.slider }, accepts });
}

export function share(options: Description & { default: number }): z.ZodType<number> {
  return decimal({ ...options, min: 0, max: 1, slider: { min: 0, max: 1, step: 0.01 } });
}

export function toggle(options: Description): z.ZodType<boolean> {
  const schema = z.boolean('is neither true nor false').default(false);
  return declare(schema, { ...options, control: { type: 'switch' }, default: false, accepts: 'true or false' });
}

export function choice<const Option extends string>(
  options: Description & { options: readonly Option[]; default: NoInfer<Option> },
): z.ZodType<Option> {
  const schema = z.enum(options.options, 'is not one of the choices').prefault(options.default);
  const control: Control = { type: 'choice', options: options.options };
  return declare(schema, { ...options, control, accepts: `one of ${options.options.join(', ')}` });
}

/** One or more options, as a list or as text with commas. */
export function choices<const Option extends string>(
  options: Description & { options: readonly Option[]; default: NoInfer<Option>[] },
): z.ZodType<Option[]> {
  const readList = (value: unknown): unknown => {
    const items = typeof value === 'string' ? value.split(',').map((item) => item.trim()) : value;
    return Array.isArray(items) ? [...new Set(items)] : items;
  };
  const list = z.array(z.enum(options.options, 'is not one of the choices'), 'is not a list').min(1, 'is empty');
  const schema = z.preprocess(readList, list).prefault(options.default);
  const control: Control = { type: 'choices', options: options.options };
  return declare(schema, { ...options, control, accepts: `one or more of ${options.options.join(', ')}` });
}

/**
 * A setting is declared once, as a zod schema with its label, help and bounds. Form controls, command flags,
 * validation messages and the settings reference are all made from that declaration. This file says what a declaration
 * holds and how it is looked up; `setting-types.ts` has the functions that make one.
 */
import { en } from 'zod/locales';
import * as z from 'zod/mini';
import { oncePer } from './once-per';

// The small build of zod, which the page and its worker both load, comes without messages.
z.config(en());

export type Values = Readonly<Record<string, unknown>>;

/** A condition under which a setting has an effect. */
export interface Requirement {
  /** The key of the setting that the condition depends on. */
  readonly key: string;
  /** The condition in words that can follow "when", such as "`injection` is `multi_level`". */
  readonly description: string;
  holds(values: Values): boolean;
}

/** The requirement that another setting is on, or above 0. */
export function isSet(key: string): Requirement {
  return { key, description: `\`${key}\` is set`, holds: (values) => Boolean(values[key]) };
}

export function isOneOf(key: string, ...options: string[]): Requirement {
  const description = `\`${key}\` is ${options.map((option) => `\`${option}\``).join(' or ')}`;
  return { key, description, holds: (values) => options.includes(String(values[key])) };
}

export interface Description {
  readonly label: string;
  readonly help: string;
  readonly group: string;
  /** The letter of a short command flag. */
  readonly short?: string;
  readonly needs?: Requirement;
  /** Whether no data file depends on the setting, or on any setting inside it. A sweep of it then adds no bundle. */
  readonly changesNoData?: boolean;
  /** What one entry of a list is called, such as "Edit". */
  readonly entryLabel?: string;
}

export interface Slider {
  readonly min: number;
  readonly max: number;
  /** The step of a linear slider. A slider without one is logarithmic. */
  readonly step?: number;
}

export type Control =
  | {
      readonly type: 'number';
      readonly slider?: Slider;
      readonly optional?: boolean;
      /** The names by which the form offers the numbers from 0 on, if they have any. */
      readonly names?: readonly string[];
      /** The name by which the form offers no number, beside those names. */
      readonly noneName?: string;
    }
  | { readonly type: 'switch' }
  | { readonly type: 'text'; readonly names?: readonly string[]; readonly placeholder?: string }
  | {
      readonly type: 'choice' | 'choices';
      readonly options: readonly string[];
      /** Labels for the options whose keys are not plain words. */
      readonly optionLabels?: Readonly<Record<string, string | undefined>>;
      readonly optionHelp?: Readonly<Record<string, string>>;
    }
  | {
      readonly type: 'editor';
      readonly editor:
        | 'tokens'
        | 'templates'
        | 'mixture'
        | 'stages'
        | 'code'
        | 'cohorts'
        | 'edits'
        | 'overrides'
        | 'tests'
        | 'mix'
        | 'rules'
        | 'phrases'
        | 'sweep'
        | 'trial';
    };

/** How a value is entered. */
interface Input {
  readonly control: Control;
  /** The valid values, in words that can follow "Use", such as "true or false". */
  readonly accepts: string;
}

interface Declaration extends Description, Input {
  readonly default: unknown;
}

export interface Setting extends Declaration {
  readonly key: string;
}

const declarations = new WeakMap<z.core.$ZodType, Declaration>();
const innerInputs = new WeakMap<z.core.$ZodType, Input>();

/** Attaches the label, help and control of a setting to its schema. */
export function declare<Schema extends z.ZodMiniType>(schema: Schema, declaration: Declaration): Schema {
  const described = schema.check(z.meta({ title: declaration.label, description: declaration.help }));
  declarations.set(described, declaration);
  return described;
}

/** Says how a value inside a structured setting is entered. Such a value has no flag or help of its own. */
export function declareInner<Schema extends z.ZodMiniType>(schema: Schema, input: Input): Schema {
  innerInputs.set(schema, input);
  return schema;
}

export function declarationOf(schema: z.core.$ZodType): Declaration | undefined {
  return declarations.get(schema);
}

export function inputOf(schema: z.core.$ZodType): Input | undefined {
  return declarations.get(schema) ?? innerInputs.get(schema);
}

/** The declared settings of a design schema, in the order of declaration. */
export const settingsOf = oncePer((schema: { readonly shape: z.core.$ZodShape }): readonly Setting[] =>
  Object.entries(schema.shape).flatMap(([key, field]) => {
    const declaration = declarations.get(field);
    return declaration ? [{ key, ...declaration }] : [];
  }),
);

export function defaultsOf(schema: z.ZodMiniObject): Values {
  return Object.fromEntries(settingsOf(schema).map((setting) => [setting.key, setting.default]));
}

/** The same setting, applying only while a further requirement holds too. */
export function restrict(schema: z.ZodMiniType, outer: Requirement): z.ZodMiniType {
  const declaration = declarations.get(schema);
  if (!declaration) return schema;
  const inner = declaration.needs;
  const needs = inner && {
    key: inner.key,
    description: `${outer.description}, and ${inner.description}`,
    holds: (values: Values) => outer.holds(values) && inner.holds(values),
  };
  return declare(schema, { ...declaration, needs: needs ?? outer });
}

export function applies({ needs }: Setting, values: Values): boolean {
  return needs?.holds(values) ?? true;
}

export function isDefault(setting: Setting, value: unknown): boolean {
  return JSON.stringify(value) === JSON.stringify(setting.default);
}

/** A key as words, for what has no label of its own: `min_length` is "Min length". */
export function wordsOfKey(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1).replaceAll('_', ' ');
}

export function labelOfOption(control: Control, option: string): string {
  return ('options' in control && control.optionLabels?.[option]) || wordsOfKey(option);
}

export function flagOf(key: string): string {
  return `--${key.replaceAll('_', '-')}`;
}

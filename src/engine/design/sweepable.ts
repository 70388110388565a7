/** Finds the settings that a sweep can vary, at any depth of a design, by walking its schema. */
import * as z from 'zod/mini';
import { GRAPH_KEYS } from '../facts/settings/schema';
import { overridableKeys } from '../sequences/design-generators';
import { overridesSchema } from '../sequences/overrides';
import { isRecord } from '../settings/is-record';
import { oncePer } from '../settings/once-per';
import { layersOf } from '../settings/schema-layers';
import { type Control, declarationOf, inputOf, type Requirement, type Values } from '../settings/setting';
import { labelOfPath } from './labels';
import { type Kind, SCHEMAS } from './single-design';

/** A single number, switch, choice or name. */
export interface SweepableSetting {
  /** The dotted path, such as `subjects`, `trial.width` or `edits.0.seed`. */
  readonly path: string;
  /** The label with those of the groups around it, such as "Edit 1: Facts to change". */
  readonly label: string;
  /** The group of the form under which the setting is found. */
  readonly group: string;
  readonly control: Control;
  readonly accepts: string;
  readonly schema: z.core.$ZodType;
  /** The value that the setting has in the design, apart from any sweep. */
  readonly value: unknown;
  /** This is false if the setting, or a group around it, is declared with `changesNoData`. */
  readonly changesData: boolean;
  /** The requirement that leaves the setting without effect in the design, if there is one. */
  readonly unmet?: Requirement;
}

/** What the settings of a group take over from the groups around it. */
interface Surroundings extends Pick<SweepableSetting, 'changesData' | 'unmet'> {
  readonly design: Values;
  readonly steps: readonly string[];
  readonly group?: string;
  /** The steps of the only path to follow. Without them, every path is followed. */
  readonly only?: readonly string[];
}

const SINGLE_VALUES: readonly Control['type'][] = ['number', 'switch', 'choice', 'text'];

/** The schemas of a group's members by key. A schema that is no group has none. */
function membersOf(schema: z.core.$ZodType, design: Values): z.core.$ZodShape {
  if (schema instanceof z.ZodMiniObject) return schema.shape;
  if (schema === overridesSchema)
    return Object.fromEntries(
      overridableKeys(design).map((key) => [key, (SCHEMAS.sequences.shape as z.core.$ZodShape)[key]]),
    );
  if (!(schema instanceof z.ZodMiniRecord)) return {};
  const { keyType, valueType } = schema.def;
  const keys = keyType instanceof z.ZodMiniEnum ? keyType.options : [];
  return Object.fromEntries(keys.map((key) => [key, valueType]));
}

/**
 * The settings in one group. Its requirements are checked against its own values together with `outerValues`, those of
 * the groups around it.
 */
function* settingsIn(
  schema: z.core.$ZodType,
  given: unknown,
  outerValues: Values,
  outer: Surroundings,
): Generator<SweepableSetting> {
  const members = Object.entries(membersOf(schema, outer.design)).map(([key, member]) => {
    const layers = layersOf(member);
    return { key, layers, declared: layers.map(declarationOf).find(Boolean) };
  });
  // What is not overridden has the design's value. In any other group, a setting that is left out has its default.
  const fallbacks = members.map(({ key, declared }) => [
    key,
    schema === overridesSchema ? outer.design[key] : declared?.default,
  ]);
  const values: Values = { ...outerValues, ...Object.fromEntries(fallbacks), ...(isRecord(given) && given) };

  for (const { key, layers, declared } of members) {
    if (outer.only && outer.only[outer.steps.length] !== key) continue;
    const value = values[key];
    const steps = [...outer.steps, key];
    const inherited = {
      group: outer.group ?? declared?.group,
      changesData: outer.changesData && !declared?.changesNoData,
      unmet: outer.unmet ?? (declared?.needs?.holds(values) === false ? declared.needs : undefined),
    };
    const within = (...further: string[]): Surroundings => ({
      ...inherited,
      design: outer.design,
      only: outer.only,
      steps: [...steps, ...further],
    });
    const input = layers.map(inputOf).find(Boolean);
    const core = layers[layers.length - 1];

    if (input && SINGLE_VALUES.includes(input.control.type)) {
      const path = steps.join('.');
      const { control, accepts } = input;
      const { group = '' } = inherited;
      yield { ...inherited, group, path, label: labelOfPath(path), control, accepts, schema: layers[0], value };
    } else if (core instanceof z.ZodMiniArray && declared && Array.isArray(value)) {
      const [entrySchema] = layersOf(core.def.element).slice(-1);
      for (const [place, entry] of value.entries())
        yield* settingsIn(entrySchema, entry, values, within(String(place)));
    } else {
      yield* settingsIn(core, value, values, within());
    }
  }
}

/** The single values that `schema` declares for a design, at any depth. */
export function sweepableIn(schema: z.ZodMiniObject, design: Values): SweepableSetting[] {
  return [...settingsIn(schema, design, {}, { design, steps: [], changesData: true })];
}

type AnyDesign = Values & { readonly kind: Kind };

function isFixed({ stored_graph }: AnyDesign, path: string): boolean {
  return Boolean(stored_graph) && GRAPH_KEYS.some((key) => key === path);
}

/**
 * The settings that a sweep of this design can vary, by path, in the order of the form. Those that a stored graph fixes
 * are left out. The design need not be valid.
 */
export const sweepableSettings = oncePer((design: AnyDesign): ReadonlyMap<string, SweepableSetting> => {
  const all = sweepableIn(SCHEMAS[design.kind], design);
  return new Map(all.filter(({ path }) => !isFixed(design, path)).map((setting) => [setting.path, setting]));
});

/** One entry of `sweepableSettings`, found without walking the whole schema, which is too slow for every variant. */
export function sweepableAt(design: AnyDesign, path: string): SweepableSetting | undefined {
  if (isFixed(design, path)) return undefined;
  const surroundings = { design, steps: [], changesData: true, only: path.split('.') };
  return [...settingsIn(SCHEMAS[design.kind], design, {}, surroundings)].find((setting) => setting.path === path);
}

/** Looks inside the schema of a setting, past the wrappers that add a default or read other forms. */
import * as z from 'zod/mini';

/** A schema, followed by those that it wraps to add a default, to be optional or to read other forms. */
export function layersOf(schema: z.core.$ZodType): z.core.$ZodType[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ('innerType' in def) return [schema, ...layersOf(def.innerType)];
  return def.type === 'pipe' ? [schema, ...layersOf(def.out)] : [schema];
}

function memberOf(schema: z.core.$ZodType, step: PropertyKey): z.core.$ZodType | undefined {
  const core = layersOf(schema).at(-1);
  if (core instanceof z.ZodMiniObject) return core.shape[String(step)];
  if (core instanceof z.ZodMiniArray) return core.def.element;
  return core instanceof z.ZodMiniRecord ? core.def.valueType : undefined;
}

/** The layers of the schema that checks the value at `path`. There are none if the path leads nowhere. */
export function layersAt(schema: z.core.$ZodType, [step, ...rest]: readonly PropertyKey[]): z.core.$ZodType[] {
  if (step === undefined) return layersOf(schema);
  const member = memberOf(schema, step);
  return member ? layersAt(member, rest) : [];
}

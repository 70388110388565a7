/** Records with named fields, as JSON and Parquet have them, turned into a grid. */
import { checkCells, type DeclaredColumn, type Grid } from './grid';

/** A group with more fields than this is a lookup table, and not a few more columns. */
const MAX_GROUP_FIELDS = 50;
const MAX_GROUP_DEPTH = 8;

/** The fields of a record by name. Their values are text, truth values, null, lists, or groups of further fields. */
export type Fields = ReadonlyMap<string, unknown>;

export interface NumberedRecord {
  readonly row: number;
  readonly fields: Fields;
}

export const isGroup = (value: unknown): value is Fields => value instanceof Map;
export const isNested = (value: unknown): boolean => typeof value === 'object' && value !== null;

export function cellText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return isNested(value) ? '[…]' : String(value);
}

/** The values at the ends of a group's paths, under names such as `address.city`. */
function* leavesOf(name: string, value: unknown, depth = 0): Generator<[string, unknown]> {
  if (!isGroup(value) || depth === MAX_GROUP_DEPTH) yield [name, value];
  else for (const [key, inner] of value) yield* leavesOf(`${name}.${key}`, inner, depth + 1);
}

/** The values of each field, in order of first appearance. Undefined if there are more than `most` fields. */
function byField(records: Iterable<[string, unknown]>[], most = Infinity): Map<string, unknown[]> | undefined {
  const columns = new Map<string, unknown[]>();
  for (const [place, fields] of records.entries()) {
    for (const [name, value] of fields) {
      let values = columns.get(name);
      if (!values) {
        values = [];
        if (columns.set(name, values).size > most) return undefined;
        checkCells(records.length * columns.size);
      }
      values[place] = value;
    }
  }
  return columns;
}

/** The fields of a column that holds a group in every filled cell. */
function fieldsOfGroups(name: string, values: readonly unknown[]): Map<string, unknown[]> | undefined {
  if (!values.some(isGroup) || !values.every((value) => isGroup(value) || value === null)) return undefined;
  const leaves = Array.from(values, (value) => (isGroup(value) ? leavesOf(name, value) : []));
  return byField(leaves, MAX_GROUP_FIELDS);
}

/** A grid with one column for each field. `marks` adds what the file says about a field. */
export function gridOfRecords(
  records: readonly NumberedRecord[],
  marks: (name: string) => Partial<DeclaredColumn> = () => ({}),
): Grid {
  const declare = (name: string, values: readonly unknown[]): DeclaredColumn => ({
    name,
    holds: values.some(isNested) ? 'lists' : undefined,
  });
  const stored = [...(byField(records.map(({ fields }) => fields)) ?? [])];
  const columns = stored.map(([name, values]) => ({ ...declare(name, values), ...marks(name) }));
  const contents = stored.map(([, values]) => values);
  for (const [group, [name, values]] of stored.entries()) {
    for (const [path, leaves] of fieldsOfGroups(name, values) ?? []) {
      columns[group].holds = 'group';
      columns.push({ ...declare(path, leaves), isDerived: true, group });
      contents.push(leaves);
    }
    checkCells(records.length * columns.length);
  }
  const rows = records.map(({ row }, place) => ({ row, cells: contents.map((values) => cellText(values[place])) }));
  return { rows, columns };
}

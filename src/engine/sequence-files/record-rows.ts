/** Turns parsed records, which are the lists and objects of JSON and Parquet, into rows of tokens. */
import { type Choices, SEQUENCE_ROLES, type SequenceRole } from '../reading/choices';
import { givenRoles } from '../reading/columns';
import { problemAt, type Reading } from '../reading/reading';
import type { Batch } from '../rows/batch';
import { isRecord } from '../settings/is-record';
import { checkedId } from './row-parser';
import { type Padding, paddingRole, tokensPlace, unpadded, withoutMissingEnd } from './row-roles';

/** The roles of a record's keys, given which of them hold lists. */
export function rolesOfKeys(keys: readonly string[], lists: readonly boolean[], choices: Choices): SequenceRole[] {
  const given = givenRoles(choices.columns, keys, SEQUENCE_ROLES);
  const tokens = given.includes('tokens')
    ? -1
    : tokensPlace(keys.map((key, place) => (lists[place] && !given[place] ? key : '')));
  return keys.map((key, place) => {
    const padding = paddingRole(key);
    const fits = padding && (padding === 'mask') === lists[place] && !given.includes(padding);
    return given[place] ?? (place === tokens ? 'tokens' : fits ? padding : 'skip');
  });
}

/** Adds records to a batch, and remembers which keys hold the tokens, the mask and the length. */
export class RecordRows {
  /** Whether an object was seen, and the user named no keys. */
  hasUsualKeys = false;
  private last: { readonly keys: string; readonly roles: readonly SequenceRole[] } | undefined;

  constructor(
    private readonly noun: 'Line' | 'Row',
    private readonly choices: Choices,
    private readonly reading: Reading,
  ) {}

  add(record: unknown, line: number, batch: Batch): void {
    if (!isRecord(record)) {
      this.addRow(record, {}, line, batch);
      return;
    }
    const values = Object.values(record);
    const roles = this.rolesOf(record);
    const [ids, mask, length] = (['tokens', 'mask', 'length'] as const).map(
      (role) => values[roles.indexOf(role)] ?? undefined,
    );
    if (!Array.isArray(ids)) {
      const fix = values.some(Array.isArray)
        ? 'Name the key of its token IDs with --columns KEY=tokens.'
        : 'Give each row a list of token IDs. In pandas, use orient="records" for a column of lists, or orient="values" for one token in each cell.';
      throw problemAt(this.noun, line, 'this row has no list under "input_ids" or "tokens"', fix, 'columns');
    }
    const at = (list: unknown, row: number): unknown => (Array.isArray(list) ? list[row] : undefined);
    // One object can hold a whole batch, as a tokenizer returns it.
    if (!Array.isArray(ids[0])) this.addRow(ids, { mask, length }, line, batch);
    else for (const [row, inner] of ids.entries()) this.addRow(inner, { mask: at(mask, row) }, line, batch);
  }

  private rolesOf(record: Record<string, unknown>): readonly SequenceRole[] {
    const names = Object.keys(record);
    const lists = Object.values(record).map(Array.isArray);
    const keys = `${names} ${lists}`;
    if (this.last?.keys === keys) return this.last.roles;
    // Later rows may have other keys than the first, so the user's roles follow the names.
    const { columns } = this.reading;
    const named = columns.filter(({ name, role }) => names.includes(name) && role !== 'skip');
    const choices =
      this.last && this.choices.columns ? { columns: named.map(({ name, role }) => `${name}=${role}`) } : this.choices;
    if (columns.length === 0) this.reading.columns = names.map((name) => ({ name, role: 'skip' }));
    const roles = rolesOfKeys(names, lists, choices);
    if (columns.length === 0) this.reading.columns = names.map((name, place) => ({ name, role: roles[place] }));
    this.last = { keys, roles };
    this.hasUsualKeys = !this.choices.columns;
    return roles;
  }

  addRow(ids: unknown, { mask, length }: Record<string, unknown>, line: number, batch: Batch): void {
    const { noun } = this;
    if (!Array.isArray(ids))
      throw problemAt(noun, line, 'a row is not a list', 'Give each row as a list of token IDs.');
    const number = (value: unknown): unknown => (typeof value === 'bigint' ? Number(value) : value);
    const padding: Padding = { mask: mask === undefined || Array.isArray(mask) ? mask : [], length: number(length) };
    const kept = withoutMissingEnd(
      unpadded(ids, padding, noun, line, this.reading),
      (id) => id === null || Number.isNaN(id),
      this.reading,
    );
    batch.addRow(kept.map((id) => checkedId(number(id), line, noun)));
  }
}

/** Reads rows of tokens from a Parquet file. */
import type { Choices } from '../reading/choices';
import { OpenChoice, SEQUENCE_ROLES } from '../reading/choices';
import { givenRoles, isIndexName } from '../reading/columns';
import { openParquet } from '../reading/parquet';
import type { Reading } from '../reading/reading';
import type { Source } from '../reading/source';
import type { Limit } from '../reading/unpack';
import { Batch, type Batches } from '../rows/batch';
import { formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { RecordRows, rolesOfKeys } from './record-rows';
import { isOtherName, paddingRole } from './row-roles';

/** A row group is decoded whole, into arrays of about 50 bytes for each value. */
const MAX_GROUP_VALUES = 30_000_000;

/** Reads either a column of lists, or a data frame with one token in each cell. */
export async function* parquetRows(source: Source, limit: Limit, choices: Choices, reading: Reading): Batches {
  const file = await openParquet(source, limit, reading);
  if (file.largestGroup > MAX_GROUP_VALUES) {
    const cause = `A row group has more than ${formatCount(MAX_GROUP_VALUES)} values.`;
    throw new InputError({ cause, fix: 'Save it with a smaller row_group_size.' });
  }
  const names = file.columns.map(({ name }) => name);
  const lists = file.columns.map(({ holds }) => holds === 'lists');
  const hasLists = lists.includes(true);
  reading.columns = names.map((name) => ({ name, role: 'skip' }));
  const roles = hasLists
    ? rolesOfKeys(names, lists, choices)
    : givenRoles(choices.columns, names, SEQUENCE_ROLES).map((given, place) => {
        const { name, holds, isIndex } = file.columns[place];
        if (isIndex) return given ?? 'skip';
        if (given || !isOtherName(name))
          return given ?? paddingRole(name) ?? (holds === 'numbers' && !isIndexName(name) ? 'tokens' : 'skip');
        const cause = `The column "${name}" does not seem to hold tokens.`;
        throw new OpenChoice('columns', { cause, fix: `Add --columns ${name}=skip, or ${name}=tokens to read it.` });
      });
  reading.columns = file.columns.map(({ name, isIndex }, place) => ({
    name,
    role: roles[place],
    reason: isIndex ? 'an index' : undefined,
  }));
  reading.layout = hasLists ? 'a list of tokens in each row' : 'one token in each cell';
  if (!roles.includes('tokens')) {
    const fix = 'Name the column of token IDs with --columns NAME=tokens.';
    throw new OpenChoice('columns', { cause: 'No column is named "input_ids" or "tokens".', fix });
  }

  const [tokens, masks, lengths] = ['tokens', 'mask', 'length'].map((role) =>
    names.filter((_, place) => roles[place] === role),
  );
  const records = new RecordRows('Row', choices, reading);
  const batch = new Batch();
  for await (const group of file.groups([...tokens, ...masks, ...lengths])) {
    for (const record of group) {
      const listOf = (keys: readonly string[]): unknown =>
        hasLists ? record[keys[0]] : keys.map((key) => record[key] ?? null);
      const padding = { mask: masks.length > 0 ? listOf(masks) : undefined, length: record[lengths[0]] };
      records.addRow(listOf(tokens), padding, batch.firstRow + batch.rows + 1, batch);
    }
    if (batch.rows > 0) yield batch;
    batch.clear(batch.firstRow + batch.rows);
  }
}

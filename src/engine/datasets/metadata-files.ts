/** Reads the files in a dataset's `metadata` folder, with errors that name the file at fault. */
import * as z from 'zod/mini';
import { type Archive, readWhole } from '../reading/archive';
import { decodeText } from '../reading/decode';
import { messageOf } from '../settings/message-text';
import { formatBytes } from '../settings/numbers';
import { InputError } from '../settings/problem';

const MAX_FILE_BYTES = 200_000_000;

export function metadataError(name: string, cause: string): InputError {
  return new InputError({
    cause: `metadata/${name} ${cause}.`,
    fix: 'Give a dataset as Behemoth or Tokenloom wrote it, with its whole metadata folder.',
  });
}

export async function readMetadataText(archive: Archive, name: string): Promise<string> {
  const size = archive.sizes.get(`metadata/${name}`);
  if (size === undefined) throw metadataError(name, 'is missing');
  if (size > MAX_FILE_BYTES) throw metadataError(name, `is larger than the limit of ${formatBytes(MAX_FILE_BYTES)}`);
  return decodeText(await readWhole(archive, `metadata/${name}`));
}

export async function readMetadataJson<Schema extends z.ZodMiniType>(
  archive: Archive,
  name: string,
  schema: Schema,
): Promise<z.output<Schema>> {
  const text = await readMetadataText(archive, name);
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const issue = error instanceof z.core.$ZodError ? error.issues[0] : undefined;
    throw metadataError(name, `is damaged (${issue ? `${issue.path.join('.')}: ${issue.message}` : messageOf(error)})`);
  }
}

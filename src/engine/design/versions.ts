/** Migrates designs of earlier releases to today's form. This happens before any of today's defaults is filled in. */

import { quote } from '../settings/message-text';
import { InputError } from '../settings/problem';
import type { Values } from '../settings/setting';

type Migration = (design: Values) => Values;

/** The n-th migration turns a design of version n into one of version n + 1. */
const MIGRATIONS: readonly Migration[] = [];

/** A design that names no version counts as version 1, so that it means the same in every release. */
export function migrated(design: Values, migrations = MIGRATIONS): Values {
  const { version = 1 } = design;
  const latest = migrations.length + 1;
  if (typeof version === 'number' && Number.isInteger(version) && version >= 1 && version <= latest)
    return { ...migrations.slice(version - 1).reduce((older, migrate) => migrate(older), design), version: latest };
  const newer = typeof version === 'number' && version > latest;
  throw new InputError({
    field: 'version',
    cause: newer
      ? `This design has version ${version}, from a later Tokenloom.`
      : `${quote(version)} is not a version.`,
    fix: newer ? 'Update Tokenloom to open it.' : `Use ${latest}, or leave it out.`,
  });
}

import { expect, it } from 'vitest';
import { withDefaults } from './design';
import { migrated } from './versions';

it('runs the migrations that a design has not had, on the keys that it has', () => {
  const migrations = [
    ({ old, ...rest }) => ({ ...rest, renamed: old }),
    (design) => ({ added: 'as before', ...design }),
  ];
  expect(migrated({ old: 1 }, migrations)).toEqual({ version: 3, renamed: 1, added: 'as before' });
  expect(migrated({ version: 2, old: 1 }, migrations)).toEqual({ version: 3, old: 1, added: 'as before' });
  expect(() => migrated({ version: 4 }, migrations)).toThrow(/later Tokenloom/);
});

it('reads a saved draft as it reads a file, before it fills in defaults', () => {
  expect(withDefaults({ num_pairs: 2, num_samples: 7 })).toMatchObject({
    version: 1,
    generator: 'associative_recall',
    seq_length: 64,
    num_train: 7,
  });
  expect(() => withDefaults({ version: 99 })).toThrow(/later Tokenloom/);
});

import { expect, it } from 'vitest';
import { bundleOf } from '../testing/sequences';
import { sum } from '../testing/statistics';
import { topLevelEntriesOf } from './contents';
import { manifestBytes } from './manifest';

const FACTS = { subjects: 40, relationships: 2, objects: 5, repeats: 2 };

it.each([
  [{ ...FACTS, edits: [{ num_ft_overrides: 2 }] }, 'data/', /trains on/],
  [{ ...FACTS, formats: ['chat'] }, 'chat/', /trains on/],
  [FACTS, 'val_data/', /not held out/],
  [{ ...FACTS, formats: ['jsonl'] }, 'val.jsonl', /not held out/],
  [{ kind: 'sequences', num_train: 20, num_val: 5, seq_length: 8 }, 'val.jsonl', /validated/],
  [{ ...FACTS, sweep: { seed: [1, 2] } }, 'index.csv', /card/],
])('accounts for every byte of %j', async (settings, name, purpose) => {
  const { manifest, files } = await bundleOf(settings);
  const holdings = topLevelEntriesOf(manifest);
  const written = sum([...files.values()].map(({ length }) => length)) + manifestBytes(manifest).length;
  expect(sum(holdings.map(({ bytes }) => bytes))).toBe(written);
  expect(holdings.find(({ names }) => names.includes(name)).purpose).toMatch(purpose);
});

import { expect, it } from 'vitest';
import { openDesignFile } from './design-file';

const open = (text) => openDesignFile(Buffer.from(text)).design;

it.each([
  'stages:\n  10: &short {max_length: 8}\n  b: *short\n  02: {steps: 5}',
  '{"stages": {"10": {}, "b": {}, "02": {}}}',
  "stages = {10: {'max_entropy': float('inf')}, 'b': {}, '02': {}}",
  `stages: '{"10": {}, "b": {}, "02": {}}'`,
  "config = {'stages': {10: {}, 'b': {}, 2: {'name': 02}}}",
])('keeps stages in their written order, with their written names (%#)', (text) => {
  expect(open(text).stages.map(({ name }) => name)).toEqual(['10', 'b', '02']);
});

it('keeps the spelling of a suffix', () => {
  const suffixes = ['007', '1.10', '1e3', '0x1F', 'no', 'true'];
  const edits = [...suffixes, 'null'].map((suffix) => `  - suffix: ${suffix}`).join('\n');
  expect(open(`subjects: 50\nobjects: 5\nedits:\n${edits}`).edits.map(({ suffix }) => suffix)).toEqual([
    ...suffixes,
    null,
  ]);
});

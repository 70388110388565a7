import { expect, it } from 'vitest';
import { chartTableOf } from './chart-table';

it('has a row for each place with a number, even if that is 0, and none for the others', () => {
  const series = [
    { name: 'Taught', values: [0, null, null, 1] },
    { name: 'Chance', values: [null, null, 0.5, 0.5] },
  ];
  expect(chartTableOf({ type: 'series', x: { label: 'Step', values: [0, 5, 10, 15] }, series })).toEqual([
    ['Step', 'Taught', 'Chance'],
    [0, 0, null],
    [10, null, 0.5],
    [15, 1, 0.5],
  ]);
});

import { expect, it } from 'vitest';
import { chartTableOf } from './chart-table';
import { comparedSections } from './comparison';

function sectionsOf(xValues, values) {
  const series = [{ name: 'Count', mark: 'bar', values }];
  const chart = {
    type: 'series',
    id: 'a',
    title: 'A',
    basis: 'Exact',
    x: { label: 'x', values: xValues },
    y: {},
    series,
  };
  return [{ id: 'section', charts: [chart] }];
}

it('keeps each value at its own x on a shared axis', () => {
  const [{ charts }] = comparedSections(sectionsOf([2, 10], [5, 6]), sectionsOf([1, 2], [7, 8]));
  expect(charts.map(chartTableOf)).toEqual([
    [
      ['x', 'Count', 'Pinned: Count'],
      [1, null, 7],
      [2, 5, 8],
      [10, 6, null],
    ],
  ]);
});

it('puts bins of different widths side by side', () => {
  const [{ charts }] = comparedSections(sectionsOf(['0–4', '5–9'], [5, 6]), sectionsOf(['0–9'], [7]));
  expect(charts.map(({ title }) => title)).toEqual(['A', 'Pinned: A']);
});

it('gives charts that stand side by side one scale', () => {
  const [{ charts }] = comparedSections(sectionsOf(['0–4', '5–9'], [5, 6]), sectionsOf(['0–9'], [70]));
  expect(charts.map(({ y }) => y.max)).toEqual([70, 70]);
});

import type { Setting } from '../settings/setting';

const OTHER_GENERATORS = ['random', 'pattern', 'hierarchical'];

/** Sets of values to begin a sweep of a setting with, the most telling first. Some may not fit the other settings. */
export function firstValues({ key, control }: Setting, current: unknown): unknown[][] {
  if (key === 'seed') return [[1, 2, 3]];
  if (key === 'generator') return [[...new Set([current, ...OTHER_GENERATORS])].slice(0, 3)];
  if (control.type === 'switch') return [[false, true]];
  if ('options' in control) return [[...control.options]];
  const { min = 0, max = Infinity, step = 1 } = (control.type === 'number' && control.slider) || {};
  const own = typeof current === 'number' ? current : 0;
  const unit = own || Math.max(min, max <= 1 ? 0.25 : step);
  const factors =
    own > 0
      ? [
          [0.5, 1, 2],
          [0.25, 0.5, 1],
          [1, 2, 4],
        ]
      : [
          [0, 1, 2],
          [1, 2, 4],
        ];
  const rounded = (value: number): number => (step < 1 ? Number(value.toPrecision(3)) : Math.round(value));
  return factors
    .map((all) => [...new Set(all.map((factor) => Math.min(max <= 1 ? max : Infinity, rounded(unit * factor))))])
    .sort((a, b) => b.length - a.length);
}

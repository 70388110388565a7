/** Suggests the values with which a new sweep of a setting starts. */
import type { Setting } from '../settings/setting';

const OTHER_GENERATORS = ['random', 'pattern', 'hierarchical'];

/**
 * Candidate lists of values, the most informative first. The caller must check them, as some may not fit the other
 * settings.
 */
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
  const ceiling = max <= 1 ? max : Infinity;
  const scaled = (factor: number): number => Math.min(ceiling, rounded(unit * factor));
  const candidates = factors.map((list) => [...new Set(list.map(scaled))]);
  return candidates.sort((a, b) => b.length - a.length);
}

import type { Tone } from '../../engine/analysis/charts/chart';

export function colourOf(tone: Tone): string {
  return `var(--${tone})`;
}

import type { Tone } from '../../engine/analysis/chart';

export function colourOf(tone: Tone): string {
  return `var(--${tone})`;
}

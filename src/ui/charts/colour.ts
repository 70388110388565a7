import type { Tone } from '../../engine/analysis/charts/tones';

export function colourOf(tone: Tone): string {
  return `var(--${tone})`;
}

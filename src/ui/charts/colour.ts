/** The CSS colour of each tone that the engine's charts name. */
import type { Tone } from '../../engine/analysis/charts/tones';

export function colourOf(tone: Tone): string {
  return `var(--${tone})`;
}

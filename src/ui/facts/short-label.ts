/** Shortens a label from a user's table so that it fits in a drawing or a cell. */

const MAX_CHARACTERS = 18;

/** Paths and addresses differ at their ends, and other labels at their starts. */
export function shortLabel(label: string, most = MAX_CHARACTERS): string {
  if (label.length <= most) return label;
  return /^(\/|\w+:\/\/)/.test(label) ? `…${label.slice(1 - most)}` : `${label.slice(0, most - 1)}…`;
}

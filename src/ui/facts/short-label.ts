/** Shortens a label from a user's table so that it fits in a drawing or a cell. */

const MAX_CHARACTERS = 18;

/** Paths and addresses differ at their ends, and other labels at their starts. */
export function shortLabel(label: string): string {
  if (label.length <= MAX_CHARACTERS) return label;
  return /^(\/|\w+:\/\/)/.test(label)
    ? `…${label.slice(1 - MAX_CHARACTERS)}`
    : `${label.slice(0, MAX_CHARACTERS - 1)}…`;
}

/** Values and lists as they stand in the text of a message. */
import { formatCount } from './numbers';

/** The user's value, short enough to stand in a message. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'This list';
  if (typeof value === 'object' && value !== null) return 'This group of keys';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Joins words as in `a, b and c`. */
export function listOf(words: readonly string[], joint: 'and' | 'or' = 'and'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${joint} ${words.at(-1)}`;
}

/** Joins the first words and counts the rest, as in `a, b and 7 more`. */
export function firstFew(words: readonly string[], most: number): string {
  return words.slice(0, most).join(', ') + (words.length > most ? ` and ${formatCount(words.length - most)} more` : '');
}

export const cutAt = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text);

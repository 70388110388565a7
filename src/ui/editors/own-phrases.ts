/** Reads and changes the `phrases` of a draft, which may not be valid. */
import type { Phrases } from '../../engine/facts/settings/language-settings';
import { isRecord } from '../../engine/settings/is-record';

export type PhraseListName = keyof Phrases;

/** The user's phrases, by the key that names their relationship. A map is safe for any name, such as `constructor`. */
export type OwnPhrases = ReadonlyMap<string, unknown>;

export function ownPhrasesIn(value: unknown): OwnPhrases {
  return new Map(isRecord(value) ? Object.entries(value) : []);
}

/** One of the user's lists, or undefined where the built-in one holds. */
export function ownList(own: OwnPhrases, key: string, list: PhraseListName): string[] | undefined {
  const lists = own.get(key);
  const phrases = isRecord(lists) ? lists[list] : undefined;
  return Array.isArray(phrases) ? phrases.map(String) : undefined;
}

export function withoutRelationship(own: OwnPhrases, key: string): Record<string, unknown> {
  return Object.fromEntries([...own].filter(([other]) => other !== key));
}

/** Replaces one list. Without `phrases` the built-in one comes back, and a relationship with no list left is dropped. */
export function withList(
  own: OwnPhrases,
  key: string,
  list: PhraseListName,
  phrases?: readonly string[],
): Record<string, unknown> {
  const before = own.get(key);
  const lists = Object.entries({ ...(isRecord(before) && before), [list]: phrases }).filter(([, kept]) => kept);
  if (lists.length === 0) return withoutRelationship(own, key);
  return Object.fromEntries(new Map(own).set(key, Object.fromEntries(lists)));
}

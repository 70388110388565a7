/** One fact as indexes, and the three kinds of fact. */

/** The index of an object that is absent: that of an empty cell, or of a refused answer. */
export const NONE = -1;

export const SUBJECT_OBJECT = 0;
export const SUBJECT_NESTED = 1;
export const OBJECT_NESTED = 2;
export type FactKind = typeof SUBJECT_OBJECT | typeof SUBJECT_NESTED | typeof OBJECT_NESTED;

/**
 * One fact, by index. Its head is a subject, or an object in an object-to-nested fact; its tail is an object or a
 * nested object. Generators overwrite one of these again and again instead of making an object for each sentence.
 */
export interface Fact {
  kind: FactKind;
  head: number;
  relationship: number;
  tail: number;
}

export function blankFact(): Fact {
  return { kind: SUBJECT_OBJECT, head: 0, relationship: 0, tail: 0 };
}

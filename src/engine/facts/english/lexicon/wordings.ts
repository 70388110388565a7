/**
 * The ways of putting one relationship into words. A wording has only letters, spaces, commas, placeholders and its
 * final mark. What stands before its last placeholder is a prompt, and no prompt begins another.
 */
export interface Wordings {
  /**
   * Each has the subject once and ends in `{object}.`. The subject is `{subject}` where a pronoun would be he or she,
   * and `{subject:object}` where it would be him or her. The plainest come first. The last two are meant to be held
   * out, so they reuse the words of the others.
   */
  statements: readonly string[];
  /** Each has `{subject}` once, and is answered by the object's name alone. */
  questions: readonly string[];
  /** Each has `{object}` once and ends in `{subject}.`, which is never a pronoun. */
  reversed: readonly string[];
}

export interface BuiltInRelationship extends Wordings {
  name: string;
  /** The words of which one follows an object's invented word, as in "Harnwick Library". There may be none. */
  endings: readonly string[];
  /** A noun phrase for the object through its subject, such as "the town where {subject} was born". */
  description: string;
}

/** Turns an error from reading a file into data that a worker can post to the page. */
import { type Choice, OpenChoice } from '../engine/reading/choices';
import { messageOf } from '../engine/settings/message-text';
import { InputError } from '../engine/settings/problem';

/** Why a file was not read. */
export interface Refusal {
  readonly cause: string;
  /** The fix. If there is a `choice`, this names the command's flags, and the page shows its own control instead. */
  readonly fix: string;
  readonly choice?: Choice;
}

export function refusalOf(error: unknown): Refusal {
  if (!(error instanceof InputError)) return { cause: messageOf(error), fix: '' };
  const [{ field, cause, fix }] = error.problems;
  return {
    cause: field ? `${field}: ${cause}` : cause,
    fix,
    choice: error instanceof OpenChoice ? error.choice : undefined,
  };
}

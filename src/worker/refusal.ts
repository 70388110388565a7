import { type Choice, OpenChoice } from '../engine/reading/choices';
import { messageOf } from '../engine/settings/message-text';
import { InputError } from '../engine/settings/problem';

/** Why a file was not read, as data that can leave a worker. */
export interface Refusal {
  readonly cause: string;
  /** Names flags if there is a `choice`, for which the page has a control instead. */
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

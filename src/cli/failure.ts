/** Explains errors of the operating system, such as a full disk, in words that name the fix. */

import { isRecord } from '../engine/settings/is-record';
import { messageOf } from '../engine/settings/message-text';

const ELSEWHERE = 'Free some space, or write somewhere else.';
const EXPLANATIONS: Record<string, string> = {
  ENOSPC: `The disk is full. ${ELSEWHERE}`,
  EDQUOT: `Your disk quota is used up. ${ELSEWHERE}`,
  EFBIG:
    'A file grew larger than this disk or shell allows. Write somewhere else, or for a bundle, write a folder with more shards.',
  EACCES: 'Permission was denied. Choose a place that you may use.',
  EPERM: 'Permission was denied. Choose a place that you may use.',
  EROFS: 'The disk is read-only. Write somewhere else.',
  ENAMETOOLONG: 'The path is too long. Choose a shorter one.',
};

export function codeOf(error: unknown): string | undefined {
  return isRecord(error) && 'code' in error ? String(error.code) : undefined;
}

/** The cause of a failed run and, for the system errors that users meet, the fix. */
export function explainFailure(error: unknown): string {
  const explanation = EXPLANATIONS[codeOf(error) ?? ''];
  return explanation ? `${explanation} (${messageOf(error)})` : messageOf(error);
}

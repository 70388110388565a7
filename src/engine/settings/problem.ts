import { formatCount } from './numbers';

/** Something wrong with the user's input, as data: the page shows it beside a control and the command prints it. */
export interface Problem {
  /** The design key at fault, where there is one. */
  readonly field?: string;
  /** The line of a file, which the cause names too. */
  readonly line?: number;
  readonly cause: string;
  readonly fix: string;
}

export function describeProblem({ field, cause, fix }: Problem): string {
  return `${field ? `${field}: ` : ''}${cause} ${fix}`;
}

/** Input that cannot be used. Anything else that is thrown is a failed run. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(...problems: Problem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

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

/** `a, b and c` */
export function listOf(words: readonly string[], joint: 'and' | 'or' = 'and'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${joint} ${words.at(-1)}`;
}

/** A problem of a group of settings, as a problem of the design that has the group at `path`. */
export function under(path: string, problem: Problem): Problem {
  return { ...problem, field: problem.field === undefined ? path : `${path}.${problem.field}` };
}

/** Does some work for a group of settings, whose problems become those of its design. */
export function within<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(...error.problems.map((problem) => under(path, problem)))
      : error;
  }
}

/** `a, b and 7 more` */
export function firstFew(words: readonly string[], most: number): string {
  return words.slice(0, most).join(', ') + (words.length > most ? ` and ${formatCount(words.length - most)} more` : '');
}

export const cutAt = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text);

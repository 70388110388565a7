/** What is wrong with the user's input, and the error that carries it to the page or the command. */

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

/** Turns a problem of a group of settings into a problem of the design, which has that group at `path`. */
export function prefixField(path: string, problem: Problem): Problem {
  return { ...problem, field: problem.field === undefined ? path : `${path}.${problem.field}` };
}

/** Runs `work` for the group of settings at `path`, and reports its problems as problems of the design. */
export function withFieldPrefix<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(...error.problems.map((problem) => prefixField(path, problem)))
      : error;
  }
}

/** Puts the subcommands together, runs the one that is asked for, and turns a failure into a message and a status. */
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { describeProblem, InputError } from '../engine/settings/problem';
import { addAnalyzeCommand } from './commands/analyze';
import { addEditCommand } from './commands/edit';
import { addFactsCommand } from './commands/facts';
import { addGenerateCommand } from './commands/generate';
import { addMergeCommand } from './commands/merge';
import { addSequencesCommand } from './commands/sequences';
import { addTrialCommand } from './commands/trial';
import { addUiCommand } from './commands/ui';
import { addVerifyCommand } from './commands/verify';
import { explainFailure } from './failure';
import { printProblem } from './terminal';

const FAILED = 1;
const BAD_INPUT = 2;

/** Prints what went wrong, and gives the exit status for it. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its own errors, and help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError) {
    for (const problem of error.problems) printProblem('error', describeProblem(problem));
    return BAD_INPUT;
  }
  printProblem('error', explainFailure(error));
  return FAILED;
}

function createProgram(): Command {
  const program = new Command('tokenloom')
    .description('Design and write synthetic training data for language models.')
    .version(version)
    .showHelpAfterError('Add --help to see what this command takes.')
    .exitOverride();
  addUiCommand(program);
  addGenerateCommand(program);
  addFactsCommand(program);
  addSequencesCommand(program);
  addEditCommand(program);
  addTrialCommand(program);
  addAnalyzeCommand(program);
  addVerifyCommand(program);
  addMergeCommand(program);
  return program;
}

/** Runs the command with the words that follow its name, and gives its exit status. */
export async function runProgram(words: readonly string[]): Promise<number> {
  try {
    await createProgram().parseAsync(words, { from: 'user' });
    return 0;
  } catch (error) {
    return reportFailure(error);
  }
}

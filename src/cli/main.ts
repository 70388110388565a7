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

function exitStatusFor(error: unknown): number {
  // Commander has already printed its own errors, and help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError) {
    for (const problem of error.problems) printProblem('error', describeProblem(problem));
    return BAD_INPUT;
  }
  printProblem('error', explainFailure(error));
  return FAILED;
}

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

// A reader that stops early, such as `head`, is no failure of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = exitStatusFor(error);
});
// With standard error gone there is nobody to tell, and the work goes on.
process.stderr.on('error', () => undefined);

program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitStatusFor(error);
});

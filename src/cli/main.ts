/** The entry of the `tokenloom` command, which connects the program to its process. */
import { reportFailure, runProgram } from './program';

// A reader that stops early, such as `head`, is no failure of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = reportFailure(error);
});
// With standard error gone there is nobody to tell, and the work goes on.
process.stderr.on('error', () => undefined);

void runProgram(process.argv.slice(2)).then((status) => {
  // A success must not hide a failure to write to standard output.
  if (status !== 0) process.exitCode = status;
});

import { describeProgress } from '../engine/bundle/progress';

const REDRAW_MILLISECONDS = 200;
const CLEAR_LINE = '\r\x1b[K';

/** Messages quote keys and file names from users' files, whose control characters must not reach the terminal. */
export function printProblem(severity: 'error' | 'warning', message: string): void {
  process.stderr.write(`${severity}: ${message.replace(/\p{Cc}/gu, ' ')}\n`);
}

export interface ProgressLine {
  advance(bytes: number): void;
  clear(): void;
}

/** One line on standard error that redraws itself. It is silent unless that is a terminal. */
export function progressLine(totalBytes: number): ProgressLine {
  const started = performance.now();
  let drawn = started;
  let bytes = 0;
  const draw = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
  };
  return {
    advance(more) {
      bytes += more;
      const now = performance.now();
      if (now - drawn < REDRAW_MILLISECONDS) return;
      drawn = now;
      draw(describeProgress({ bytes, totalBytes, seconds: (now - started) / 1000 }));
    },
    clear: () => draw(''),
  };
}

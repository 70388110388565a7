/** Prints errors, warnings and a progress line on standard error. */
import { describeProgress } from '../engine/bundle/writing/progress';

const REDRAW_MILLISECONDS = 200;
const CLEAR_LINE = '\r\x1b[K';

/** Messages quote keys and file names from users' files, whose control characters must not reach the terminal. */
export function printProblem(severity: 'error' | 'warning', message: string): void {
  process.stderr.write(`${severity}: ${message.replace(/\p{Cc}/gu, ' ')}\n`);
}

export interface StatusLine {
  /** Redraws the line, if it is time to. `describe` gets the seconds since the start. */
  show(describe: (seconds: number) => string): void;
  clear(): void;
}

/** One line on standard error that redraws itself. It is silent unless that is a terminal. */
export function statusLine(): StatusLine {
  const started = performance.now();
  let drawn = started;
  return {
    show(describe) {
      const now = performance.now();
      if (!process.stderr.isTTY || now - drawn < REDRAW_MILLISECONDS) return;
      drawn = now;
      process.stderr.write(CLEAR_LINE + describe((now - started) / 1000));
    },
    clear: () => void (process.stderr.isTTY && process.stderr.write(CLEAR_LINE)),
  };
}

export function progressLine(totalBytes: number): { advance(bytes: number): void; clear(): void } {
  const { show, clear } = statusLine();
  let bytes = 0;
  return {
    advance(more) {
      bytes += more;
      show((seconds) => describeProgress({ bytes, totalBytes, seconds }));
    },
    clear,
  };
}

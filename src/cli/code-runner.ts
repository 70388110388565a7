/** Runs the JavaScript of a custom generator in Node. */
import type { Context } from 'node:vm';
import { CODE_TIMEOUT_SECONDS, type CodeRunner, SCRIPT_NAME } from '../engine/sequences/custom-code';
import { codeOf } from './failure';

/** Runs a custom generator in a context of its own, which can be stopped. That is no sandbox: hence `--allow-code`. */
export function vmRunner(): CodeRunner {
  // The library shares this file, and an import of a module of Node's would keep it out of browsers.
  const { createContext, Script } = process.getBuiltinModule('node:vm');
  const options = { timeout: CODE_TIMEOUT_SECONDS * 1000 };
  const call = new Script('answer(JSON.parse(request))');
  let context: Context | undefined;
  return async (script, request) => {
    try {
      if (!context) {
        const log = (...values: unknown[]): void => console.error(...values);
        const fresh = createContext({ console: { log, warn: log, error: log } }, { microtaskMode: 'afterEvaluate' });
        // Reading a context's globals is slow, so the ones that loops use become constants of its scope.
        new Script('const { Math, Number, Array } = globalThis;').runInContext(fresh);
        new Script(script, { filename: SCRIPT_NAME }).runInContext(fresh, options);
        context = fresh;
      }
      context.request = JSON.stringify(request);
      return call.runInContext(context, options);
    } catch (error) {
      if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return { timedOut: true };
      // Node begins the stack of an error in a script with `name:line`.
      const line = /^[^\n]*:(\d+)\n/.exec((error as Error | undefined)?.stack ?? '')?.[1];
      return { failure: String(error), line: line === undefined ? undefined : Number(line) };
    }
  };
}

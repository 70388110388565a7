/** Runs the user's own generator: wraps its code, sends it the rows to make, and words its failures. */
import { InputError } from '../settings/problem';

export const EXAMPLE_CODE = `// Return the token IDs of one sequence.
function generate({ length, vocabSize, param, random }) {
  const tokens = [random.below(vocabSize)];
  while (tokens.length < length) {
    // A random walk that sometimes jumps.
    const step = random.pick([1, vocabSize - 1]);
    const jump = random.below(vocabSize);
    const move = random.chance(param) ? jump : step;
    tokens.push((tokens.at(-1) + move) % vocabSize);
  }
  return tokens;
}
`;

/** The longest that one call may take. Calls are sized so that only a stuck row comes near it. */
export const CODE_TIMEOUT_SECONDS = 5;

export interface CodeRequest {
  readonly vocabSize: number;
  readonly split: string;
  readonly rows: readonly {
    readonly index: number;
    /** The length that the code is asked for. `longest` is the most that it may return. */
    readonly length: number;
    readonly longest: number;
    readonly param: number;
    /** The starting state of the row's `Random`. */
    readonly state: readonly number[];
  }[];
}

export interface CodeRow {
  readonly tokens: Int32Array;
  readonly labels?: Int32Array;
}

export type CodeAnswer =
  | { readonly rows: readonly CodeRow[] }
  | { readonly failure: string; readonly line?: number; readonly stack?: string; readonly index?: number }
  | { readonly timedOut: true };

/** Runs a script from `scriptOf` somewhere that it can be stopped: a worker in the browser, a VM context in Node. */
export type CodeRunner = (script: string, request: CodeRequest) => Promise<CodeAnswer>;

/**
 * Calls the user's function for each row and checks what it returns. It runs beside that function, from its source
 * text, so it can use nothing of this module: hence its own sfc32, which a test holds equal to `Random`.
 */
function harness(generate: (input: object) => unknown, request: CodeRequest): CodeAnswer {
  const { vocabSize, split } = request;
  const isList = (value: unknown): value is number[] => Array.isArray(value) || ArrayBuffer.isView(value);
  const isId = (token: number): boolean => Number.isInteger(token) && token >= 0 && token < vocabSize;
  const rows: CodeRow[] = [];
  for (const { index, length, longest, param, state } of request.rows) {
    let [a, b, c, counter] = state;
    const uniform = (): number => {
      const output = (a + b + counter++) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + output) | 0;
      return (output >>> 0) / 4_294_967_296;
    };
    const random = {
      uniform,
      below: (bound: number) => Math.floor(uniform() * bound),
      between: (low: number, high: number) => low + Math.floor(uniform() * (high - low + 1)),
      chance: (probability: number) => uniform() < probability,
      pick: (items: ArrayLike<unknown>) => items[Math.floor(uniform() * items.length)],
    };
    Math.random = uniform;
    try {
      const result = generate({ length, vocabSize, param, random, index, split });
      const { tokens, labels } = isList(result) ? { tokens: result, labels: undefined } : Object(result);
      if (!isList(tokens)) return { failure: 'it did not return an array, or {tokens, labels}', index };
      if (tokens.length < 1 || tokens.length > longest) {
        return { failure: `it returned ${tokens.length} tokens, not 1 to ${longest}`, index };
      }
      const wrong = tokens.findIndex((token) => !isId(token));
      if (wrong >= 0) {
        return { failure: `position ${wrong} is ${tokens[wrong]}, not a token ID below ${vocabSize}`, index };
      }
      if (labels === undefined) {
        rows.push({ tokens: Int32Array.from(tokens) });
        continue;
      }
      if (!isList(labels) || labels.length !== tokens.length)
        return { failure: `its labels are not a list as long as its ${tokens.length} tokens`, index };
      const wrongLabel = labels.findIndex((label) => label !== -100 && !isId(label));
      if (wrongLabel >= 0)
        return { failure: `label ${wrongLabel} is ${labels[wrongLabel]}, not -100 or a token ID`, index };
      if (labels.findLastIndex((label) => label !== -100) === 0)
        return { failure: 'its only label is at position 0, which nothing predicts: do not shift labels', index };
      rows.push({ tokens: Int32Array.from(tokens), labels: Int32Array.from(labels) });
    } catch (error) {
      return { failure: String(error), stack: (error as Error | undefined)?.stack, index };
    }
  }
  return { rows };
}

/** The name that runners give the script, by which its lines are found in a stack trace. */
export const SCRIPT_NAME = 'custom-generator.js';

/**
 * A script that defines the global `answer(request)`. The code declares `generate` or is one function, and it starts
 * on the script's first line so that errors give the user's own line numbers.
 */
function scriptOf(code: string): string {
  const plain = code.replace(/^([ \t]*)export[ \t]+(default[ \t]+)?/gm, '$1');
  const declares = /\b(function|const|let|var)\s+generate\b/.test(plain);
  const body = declares ? `${plain}\n;return generate;` : `return (${plain.replace(/;\s*$/, '')}\n);`;
  const definition = `globalThis.answer = (request) => (${harness})(userFunction, request);`;
  return `'use strict'; const userFunction = (() => { ${body} })();\n${definition}\n//# sourceURL=${SCRIPT_NAME}`;
}

function codeError(code: string, answer: Exclude<CodeAnswer, { rows: unknown }>): InputError {
  if ('timedOut' in answer) {
    const cause = `The code ran for ${CODE_TIMEOUT_SECONDS} seconds without finishing, and was stopped.`;
    return new InputError({ field: 'code', cause, fix: 'Look for a loop that never ends.' });
  }
  const lastLine = code.trimEnd().split('\n').length;
  const frames = [...(answer.stack ?? '').matchAll(/(?:custom-generator\.js|blob:\S*?):(\d+)(?::\d+)?\)?$/gm)];
  // A missing bracket is reported in the wrapper, just past the user's last line.
  const reported = answer.line === undefined ? undefined : Math.min(answer.line, lastLine);
  const line = reported ?? frames.map(([, number]) => Number(number)).find((number) => number <= lastLine);
  const place = [line && `line ${line}`, answer.index !== undefined && `row ${answer.index}`]
    .filter(Boolean)
    .join(', ');
  const cause = `The code failed${place && ` (${place})`}: ${answer.failure.slice(0, 300).replace(/\.$/, '')}.`;
  return new InputError({ field: 'code', cause, fix: 'Correct the function.' });
}

/** Runs the user's code for some rows. Without `runCode`, it throws an InputError that asks for permission. */
export async function runRows(code: string, request: CodeRequest, runCode?: CodeRunner): Promise<readonly CodeRow[]> {
  if (!runCode) {
    const fix = 'Read it, and if you trust it, add --allow-code.';
    throw new InputError({ field: 'code', cause: 'This design runs its own JavaScript.', fix });
  }
  const answer = await runCode(scriptOf(code), request);
  if ('rows' in answer) return answer.rows;
  throw codeError(code, answer);
}

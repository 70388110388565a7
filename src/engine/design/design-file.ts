/** Reads a design from a file or from pasted text, written as JSON, YAML or a Python dictionary. */
import { type Document, isMap, isNode, isScalar, visit } from 'yaml';
import { decodeText } from '../reading/decode';
import { parseAssignments, parseLiteral, SyntaxProblem } from '../reading/python-literal';
import { isRecord } from '../settings/is-record';
import { messageOf, quote } from '../settings/message-text';
import { formatBytes } from '../settings/numbers';
import { InputError, type Problem } from '../settings/problem';
import { isDesignKey, type OpenedDesign, openDesign } from './design';

/** Only a stored graph makes a design large, and Tokenloom writes those as JSON. */
const MAX_DESIGN_BYTES = 64_000_000;
const MAX_LITERAL_LENGTH = 200_000;

/** Call this before reading a file, so that a dataset picked by mistake is refused at once. */
export function checkDesignSize(bytes: number): void {
  if (bytes <= MAX_DESIGN_BYTES) return;
  throw new InputError({
    cause: `The file is larger than the ${formatBytes(MAX_DESIGN_BYTES)} that a design may have.`,
    fix: "Choose the design, such as a bundle's design.json.",
  });
}

/**
 * Merges Python assignments into one design. An assignment to a design key, as in `stages = {...}`, sets that key. Any
 * other dictionary, as in `config = {...}`, contributes all of its keys.
 */
function mergeAssignments(assignments: readonly [string, unknown][]): object {
  const entries = assignments.flatMap(([name, value]) =>
    isRecord(value) && !isDesignKey(name) ? Object.entries(value) : [[name, value] as const],
  );
  const twice = entries.find(([key], place) => entries.findIndex(([other]) => other === key) < place);
  if (twice) throw new InputError({ cause: `${quote(twice[0])} is given twice.`, fix: 'Keep one.' });
  return Object.fromEntries(entries);
}

/** Settings that are text, even where they look like a number or a truth value. */
const TEXT_KEYS = ['suffix', 'name'];

const spellingOf = (node: unknown): string => (isScalar(node) ? (node.source ?? String(node.value)) : String(node));

/**
 * Undoes two things that parsing would change. A text setting such as `007` stays text, and stages that are keyed by
 * name become a list, because an object would reorder names that are numbers.
 */
function keepAsWritten(document: Document): void {
  visit(document, {
    Pair(_, { key, value }) {
      if (TEXT_KEYS.includes(spellingOf(key)) && isScalar(value) && value.value !== null)
        value.value = spellingOf(value);
    },
  });
  visit(document, {
    Pair(_, pair) {
      if (spellingOf(pair.key) !== 'stages' || !isMap(pair.value)) return;
      const stages = pair.value.items.map(({ key, value }) => {
        const stage: unknown = isNode(value) ? value.toJS(document) : value;
        return isRecord(stage) ? { name: spellingOf(key), ...stage } : stage;
      });
      pair.value = document.createNode(stages);
    },
  });
}

/** The settings in a text, not yet checked. */
export function parseDesignText(text: string): unknown {
  try {
    if (text.length > MAX_LITERAL_LENGTH) return JSON.parse(text);
    const assignments = parseAssignments(text, keepAsWritten);
    return assignments ? mergeAssignments(assignments) : parseLiteral(text, keepAsWritten);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof SyntaxProblem) {
      const fix = 'Correct that line. A design is JSON, YAML or a Python dictionary.';
      throw new InputError({ line: error.line, cause: `Line ${error.line}: ${error.message}.`, fix });
    }
    throw new InputError({
      cause: `The text cannot be read as a design (${messageOf(error).slice(0, 120)}).`,
      fix: `Correct it. A design of more than ${formatBytes(MAX_LITERAL_LENGTH)} must be JSON.`,
    });
  }
}

/** Blanks out a Markdown fence and a title line. A line that starts with a key is a broken setting, not a title. */
function withoutWrapping(text: string): { text: string; warnings: Problem[] } {
  const unfenced = /^\s*```/.test(text) ? text.replace(/^```\w*[ \t]*$/gm, '') : text;
  const [, blank = '', title = ''] = /^(\s*)(\p{L}[^\n:={}[\]]*)\n(?=\s*\S)/u.exec(unfenced) ?? [];
  if (title === '' || isDesignKey(title.split(/\W/)[0])) return { text: unfenced, warnings: [] };
  return {
    text: blank + unfenced.slice(blank.length + title.length),
    warnings: [{ cause: `${quote(title)} was read as a title and skipped.`, fix: 'Put # before it to say so.' }],
  };
}

/** Opens a JSON or YAML file, or pasted Python, in any encoding that editors save. */
export function openDesignFile(bytes: Uint8Array): OpenedDesign {
  checkDesignSize(bytes.length);
  const decoded = decodeText(bytes);
  if (decoded.trim() === '') {
    throw new InputError({ cause: 'The file is empty.', fix: 'Write at least {} for the default design.' });
  }
  if (decoded.includes('\0')) {
    throw new InputError({ cause: 'The file is not text.', fix: 'Choose a JSON or YAML design.' });
  }
  const { text, warnings } = withoutWrapping(decoded);
  const opened = openDesign(parseDesignText(text));
  return { ...opened, warnings: [...warnings, ...opened.warnings] };
}

import { LineCounter, parseDocument, visit, type YAMLError } from 'yaml';
import { decodeText } from '../reading/decode';
import { formatBytes } from '../settings/numbers';
import { InputError, messageOf } from '../settings/problem';
import { type OpenedDesign, openDesign } from './design';

/** Only a stored graph makes a design large, and Tokenloom writes those as JSON. */
const MAX_DESIGN_BYTES = 64_000_000;
const MAX_YAML_LENGTH = 200_000;
const MAX_DEPTH = 32;

const SYNTAX_FIX = 'Correct that line. A design is JSON, YAML or a Python dictionary.';

/** Call this before reading a file, so that a dataset picked by mistake is refused at once. */
export function checkDesignSize(bytes: number): void {
  if (bytes <= MAX_DESIGN_BYTES) return;
  throw new InputError({
    cause: `The file is larger than the ${formatBytes(MAX_DESIGN_BYTES)} that a design may have.`,
    fix: "Choose the design, such as a bundle's design.json.",
  });
}

function syntaxError({ code, message, pos }: YAMLError, lines: LineCounter): InputError {
  const causes: Partial<Record<YAMLError['code'], string>> = {
    DUPLICATE_KEY: 'this key is given twice',
    MULTIPLE_DOCS: 'a second design begins here',
  };
  return new InputError({ cause: `Line ${lines.linePos(pos[0]).line}: ${causes[code] ?? message}.`, fix: SYNTAX_FIX });
}

function checkDepth(text: string): void {
  let depth = 0;
  for (const character of text) {
    if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    if (depth > MAX_DEPTH) {
      throw new InputError({ cause: `Brackets nest more than ${MAX_DEPTH} deep.`, fix: 'Choose a design file.' });
    }
  }
}

/** YAML's flow style covers JSON and, but for `None` and a leading `name =`, Python's dictionaries. */
function parseYaml(text: string): unknown {
  checkDepth(text);
  const lineCounter = new LineCounter();
  const source = text.replace(/^[ \t]*\w+[ \t]*=[ \t]*(?=\{)/m, '');
  const document = parseDocument(source, { lineCounter, prettyErrors: false, logLevel: 'silent' });
  if (document.errors.length > 0) throw syntaxError(document.errors[0], lineCounter);
  visit(document, {
    Scalar(_, node) {
      if (node.type === 'PLAIN' && node.value === 'None') node.value = null;
      // A count typed as 1.000 would read as 1. As text, it reaches the check that refuses it as ambiguous.
      else if (typeof node.value === 'number' && /^\d{1,3}\.\d{3}$/.test(node.source ?? '')) node.value = node.source;
    },
  });
  return document.toJS();
}

function parseText(text: string): unknown {
  try {
    return text.length > MAX_YAML_LENGTH ? JSON.parse(text) : parseYaml(text);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      cause: `The file cannot be read as a design (${messageOf(error).slice(0, 120)}).`,
      fix: `Correct it. A design of more than ${formatBytes(MAX_YAML_LENGTH)} must be JSON.`,
    });
  }
}

/** Opens a JSON or YAML file, or a pasted Python dictionary, in any encoding that editors save. */
export function openDesignFile(bytes: Uint8Array): OpenedDesign {
  checkDesignSize(bytes.length);
  const text = decodeText(bytes);
  if (text.trim() === '') {
    throw new InputError({ cause: 'The file is empty.', fix: 'Write at least {} for the default design.' });
  }
  if (text.includes('\0')) {
    throw new InputError({ cause: 'The file is not text.', fix: 'Choose a JSON or YAML design.' });
  }
  return openDesign(parseText(text));
}

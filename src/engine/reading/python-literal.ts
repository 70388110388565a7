/** Reads what people paste: JSON, YAML, or Python's dictionaries, lists and assignments. Lines keep their numbers. */
import { type Document, LineCounter, parseDocument, visit, type YAMLError } from 'yaml';

const MAX_DEPTH = 32;
const MAX_REPEATED_LENGTH = 200_000;

export class SyntaxProblem extends Error {
  constructor(
    readonly line: number,
    reason: string,
  ) {
    super(reason);
  }
}

const REASONS: Partial<Record<YAMLError['code'], string>> = {
  DUPLICATE_KEY: 'this key is given twice',
  MULTIPLE_DOCS: 'a second document begins here',
  MULTILINE_IMPLICIT_KEY: 'this is not "key: value"',
  BLOCK_AS_IMPLICIT_KEY: 'this is not "key: value", or it is indented wrongly',
};

/** Quoted text and comments, which no rewriting may touch. */
const PROTECTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*/g;

function checkDepth(text: string): void {
  let depth = 0;
  let line = 1;
  for (const character of text.replace(PROTECTED, '')) {
    if (character === '\n') line++;
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    if (depth > MAX_DEPTH) throw new SyntaxProblem(line, `brackets nest more than ${MAX_DEPTH} deep`);
  }
}

/** Rewrites the Python and JavaScript that YAML's flow style lacks: `//`, `;`, `float('inf')`, `[a] * 2 + [b]`. */
function toFlowStyle(text: string): string {
  const kept: string[] = [];
  const bare = text
    .replace(/float\(['"]inf['"]\)/g, '.inf')
    .replace(new RegExp(`${PROTECTED.source}|//.*`, 'g'), (match) =>
      /^["']/.test(match) ? `\0${kept.push(match) - 1}\0` : '',
    );
  let room = MAX_REPEATED_LENGTH;
  const repeat = (whole: string, items: string, times: string): string => {
    room -= (items.length + 1) * Number(times);
    return room < 0 ? whole : `[${new Array(Number(times)).fill(items).join(',')}]`;
  };
  return bare
    .replaceAll('\u00a0', ' ')
    .replace(/\[([^[\]\n]+)\] *\* *(\d{1,6})/g, repeat)
    .replace(/\] *\+ *\[/g, ',')
    .replace(/;(?=[ \t]*$)/gm, (_, place: number, whole: string) => (whole.slice(place + 1).trim() === '' ? '' : ','))
    .replaceAll(';', ',')
    .replace(/\0(\d+)\0/g, (_, index: string) => kept[Number(index)]);
}

/** Changes a document before it becomes plain values, which keep neither the order of keys nor the spelling of numbers. */
export type Revise = (document: Document) => void;

/** Parses one value, and throws a SyntaxProblem if the text is not valid. */
export function parseLiteral(text: string, revise?: Revise): unknown {
  const isFlow = /^(\s|#.*\n|\/\/.*\n)*[[{]/.test(text);
  const source = isFlow ? toFlowStyle(text) : text.replace(/^(\w+:)\u00a0/gm, '$1 ');
  checkDepth(source);
  const lineCounter = new LineCounter();
  const document = parseDocument(source, { lineCounter, prettyErrors: false, logLevel: 'silent' });
  const [error] = document.errors;
  if (error) throw new SyntaxProblem(lineCounter.linePos(error.pos[0]).line, REASONS[error.code] ?? error.message);
  visit(document, {
    Scalar(_, node) {
      if (node.type === 'PLAIN' && node.value === 'None') node.value = null;
      // A count typed as 1.000 would read as 1. As text, it reaches the check that refuses it as ambiguous.
      else if (typeof node.value === 'number' && /^\d{1,3}\.\d{3}$/.test(node.source ?? '')) node.value = node.source;
    },
  });
  revise?.(document);
  return document.toJS();
}

const ASSIGNMENT = /^(?:(?:const|let|var) +)?(\w+) *= *(?=[[{])/gm;

/** The values of a text that is a series of `name = {...}` or `name = [...]`; undefined for any other text. */
export function parseAssignments(text: string, revise?: Revise): [string, unknown][] | undefined {
  const starts = [...text.matchAll(ASSIGNMENT)];
  if (starts.length === 0 || !/^(\s|#.*\n)*$/.test(text.slice(0, starts[0].index))) return undefined;
  return starts.map((start, place) => {
    const linesBefore = text.slice(0, start.index).replace(/[^\n]/g, '');
    const [, name] = start;
    const literal = linesBefore + text.slice(start.index + start[0].length, starts[place + 1]?.index);
    const named = parseLiteral(literal, (document) => {
      document.contents = document.createNode(new Map([[name, document.contents]]));
      revise?.(document);
    });
    return Object.entries(named as object)[0];
  });
}

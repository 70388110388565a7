/** N-Triples as a grid. In its grammar only spaces and tabs separate terms, so every other space is part of one. */

import { problemAt, type Reading, SKIPS, skip } from '../reading';
import { refuseForeignText, turtleError, unreadFormat } from '../signatures';
import type { Grid, GridRow } from './grid';

const GAP = '[ \\t]*';
const IRI = '<[^<> \\t]*>';
const NODE = `${IRI}|_:[^<" \\t]*[^<" \\t.]`;
const LITERAL = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"(?:@[\w-]+|\^\^${IRI})?`;
const TERMS = `^${GAP}(${NODE})${GAP}(${IRI})${GAP}(${NODE}|${LITERAL})${GAP}`;
const TRIPLE = new RegExp(String.raw`${TERMS}(${NODE})?${GAP}\.\s*(?:#.*)?$`, 's');
/** Turtle goes on after a triple with a semicolon or a comma, and writes `a`, numbers and short names bare. */
const TURTLE = new RegExp(`${TERMS}[;,]|^${GAP}${IRI} +[^ ]+ +[^ ].* [.;,]${GAP}$`, 's');
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };

/** An IRI without its brackets, or a literal without its quotes and type. A language tag stays. */
function labelOfTerm(term: string): string {
  const label = term.startsWith('<') ? term.slice(1, -1) : term.replace(/^"(.*)"(?:(@[\w-]+)|\^\^.*)?$/s, '$1$2');
  return label.replace(/\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/gs, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** Whether the first line that is no comment is a triple of RDF. */
export function isRdf(text: string): boolean {
  const line = /(?:^|\n)[ \t]*([^#\s][^\n]*)/.exec(text)?.[1] ?? '';
  return TRIPLE.test(line) || TURTLE.test(line);
}

export function nTriplesGrid(text: string, reading: Reading): Grid {
  reading.format.push('N-Triples');
  const rows: GridRow[] = [];
  for (const [place, line] of text.split('\n').entries()) {
    const [, subject, relationship, object, graph] = TRIPLE.exec(line) ?? [];
    if (graph) throw unreadFormat('N-Quads', 'Convert it to N-Triples.');
    if (subject) rows.push({ row: place + 1, cells: [subject, relationship, object].map(labelOfTerm) });
    else if (/^\s*(#|\/\/|```)/.test(line)) skip(reading, { unit: SKIPS.comment.unit }, `line ${place + 1}`);
    else if (line.trim() !== '') {
      refuseForeignText(line);
      if (TURTLE.test(line)) throw turtleError();
      const fix = 'Write <subject> <predicate> <object> . on each line.';
      throw problemAt('Line', place + 1, 'this is not N-Triples', fix);
    }
  }
  return { rows, columns: ['subject', 'predicate', 'object'].map((name) => ({ name })) };
}

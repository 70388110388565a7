/** A grammar without recursion, as `grammar.json` has it, and what follows from its rules. */
import { sumOf } from '../../arithmetic/sum';
import { quote } from '../../settings/message-text';
import { InputError } from '../../settings/problem';
import { SEQUENCE_LIMITS } from '../limits';

const MAX_DEPTH = 200;

/** For each symbol its rules, which are equally likely. A whole number that has no rules is a token ID. */
export type Rules = Readonly<Record<string, readonly (readonly string[])[]>>;

export interface Nonterminal {
  readonly name: string;
  /** The right-hand sides of the symbol's rules, in which a number is a token. */
  readonly rules: readonly (readonly (Nonterminal | number)[])[];
  /**
   * The fewest tokens that the symbol gives. `longest` is the most, and `steps` is the most symbols that a derivation
   * visits.
   */
  readonly shortest: number;
  readonly longest: number;
  readonly steps: number;
  readonly depth: number;
  readonly chanceOfNothing: number;
}

export interface ContextFreeGrammar {
  readonly root: Nonterminal;
  /** All symbols, each after those that it gives. */
  readonly symbols: readonly Nonterminal[];
  readonly largestToken: number;
}

function refuse(cause: string, fix: string, field = 'rules'): never {
  throw new InputError({ field, cause, fix });
}

type Part = Nonterminal | number;

const most = (values: readonly number[]): number =>
  values.reduce((highest, value) => Math.max(highest, value), -Infinity);
const chanceOfNothingIn = (part: Part): number => (typeof part === 'number' ? 0 : part.chanceOfNothing);

function nonterminalOf(name: string, rules: readonly (readonly Part[])[]): Nonterminal {
  const totals = (key: 'shortest' | 'longest' | 'steps'): number[] =>
    rules.map((rule) => sumOf(rule, (part) => (typeof part === 'number' ? 1 : part[key])));
  return {
    name,
    rules,
    shortest: -most(totals('shortest').map((length) => -length)),
    longest: most(totals('longest')),
    steps: 1 + most(totals('steps')),
    depth: 1 + most([0, ...rules.flat().map((part) => (typeof part === 'number' ? 0 : part.depth))]),
    chanceOfNothing:
      sumOf(rules, (rule) => rule.reduce<number>((chance, part) => chance * chanceOfNothingIn(part), 1)) / rules.length,
  };
}

/**
 * The one symbol that no rule gives. If every symbol is given by some rule there is a cycle, which `compileGrammar`
 * will name.
 */
export function rootOf(rules: Rules): string {
  const given = new Set(Object.values(rules).flat(2));
  const [first, second] = Object.keys(rules).filter((name) => !given.has(name));
  if (second !== undefined)
    refuse(`No rule gives ${quote(first)} or ${quote(second)}, so either could be the root.`, 'Name it.', 'root');
  return first ?? Object.keys(rules)[0] ?? '';
}

/** Throws an InputError that names an unknown symbol or a cycle. */
export function compileGrammar(root: string, rules: Rules): ContextFreeGrammar {
  const done = new Map<string, Nonterminal>();
  const path: string[] = [];
  let largestToken = 0;
  const tooDeep = (): never => refuse(`Symbols lie more than ${MAX_DEPTH} deep.`, 'Merge some levels.');

  function tokenOf(name: string): number {
    const token = /^\d+$/.test(name) ? Number(name) : Infinity;
    if (token >= SEQUENCE_LIMITS.vocabulary) {
      const cause = `${quote(name)}, in a rule of ${quote(path.at(-1))}, has no rules and is no token ID.`;
      refuse(cause, 'Give it rules, or write a token as its ID.');
    }
    largestToken = Math.max(largestToken, token);
    return token;
  }

  function visit(name: string): Nonterminal {
    const known = done.get(name);
    if (known) return known;
    if (path.includes(name)) {
      const cycle = [...path.slice(path.indexOf(name)), name].join(' → ');
      refuse(`The rules have a cycle: ${cycle}.`, 'Remove one of its steps, or give each depth symbols of its own.');
    }
    if (path.push(name) > MAX_DEPTH) tooDeep();
    const own = rules[name].map((rule) =>
      rule.map((part) => (Object.hasOwn(rules, part) ? visit(part) : tokenOf(part))),
    );
    path.pop();
    const symbol = nonterminalOf(name, own);
    if (symbol.depth > MAX_DEPTH) tooDeep();
    done.set(name, symbol);
    return symbol;
  }

  if (!Object.hasOwn(rules, root)) refuse(`${quote(root)} has no rules.`, 'Name a symbol of rules.', 'root');
  const start = visit(root);
  for (const name of Object.keys(rules)) visit(name);
  if (start.shortest === 0) refuse(`${quote(root)} can give a row of no tokens.`, 'Remove an empty rule.');
  if (start.steps > MAX_DEPTH * SEQUENCE_LIMITS.length && start.longest <= SEQUENCE_LIMITS.length)
    refuse('A row can take too many steps that give nothing.', 'Remove some empty rules.');
  return { root: start, symbols: [...done.values()], largestToken };
}

/** How often a row has each token after its first position, on average. */
export function meanCounts({ root, symbols }: ContextFreeGrammar): Map<number, number> {
  // For each part, how often a row has it, and how often with nothing before it.
  const weights = new Map<Part, { anywhere: number; first: number }>([[root, { anywhere: 1, first: 1 }]]);
  for (const symbol of symbols.toReversed()) {
    const own = weights.get(symbol);
    if (!own) continue;
    for (const rule of symbol.rules) {
      let first = own.first / symbol.rules.length;
      for (const part of rule) {
        const soFar = weights.get(part) ?? { anywhere: 0, first: 0 };
        weights.set(part, {
          anywhere: soFar.anywhere + own.anywhere / symbol.rules.length,
          first: soFar.first + first,
        });
        first *= chanceOfNothingIn(part);
      }
    }
  }
  const tokenCounts = [...weights].flatMap(([part, { anywhere, first }]) =>
    typeof part === 'number' ? [[part, anywhere - first] as const] : [],
  );
  return new Map(tokenCounts.sort(([a], [b]) => a - b));
}

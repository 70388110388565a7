/**
 * Converts two features of NLTK's grammars into plain rules, which are all equally likely. A rule with a weight, such as
 * `[0.75]`, is repeated in proportion to it. A quoted word, such as `'cat'`, becomes a symbol that gives one token.
 */
import { sumOf } from '../../arithmetic/sum';
import { quote } from '../../settings/message-text';
import { InputError } from '../../settings/problem';
import type { Rules } from './rules';

const WEIGHT = /^\[\s*(\d+\.?\d*|\.\d+)\s*\]$/;
const WORD = /^(['"])(.+)\1$/s;
/** The most rules that one symbol's weights may become. */
const MAX_COPIES = 10_000;
/** A weight with this many decimals or more was rounded from a fraction, as 0.333333 is. */
const ROUNDED_DECIMALS = 5;

type Rule = readonly string[];

function refuse(cause: string, fix: string): never {
  throw new InputError({ field: 'rules', cause, fix });
}

/**
 * How many copies of each rule of the symbol `name` stand for its weights. The weights are multiplied by the smallest
 * whole number that makes them all whole, so 0.25 and 0.75 give 1 and 3, while 2 and 4 stay as they are.
 */
function copiesOf(name: string, weights: readonly string[]): number[] {
  const toleranceOf = (weight: string): number => {
    const decimals = weight.split('.')[1]?.length ?? 0;
    return decimals >= ROUNDED_DECIMALS ? Number(`5e-${Math.min(decimals + 1, 12)}`) : 1e-12;
  };
  for (let scale = 1; scale <= MAX_COPIES; scale++) {
    const copiesFor = (weight: string): number => Math.round(Number(weight) * scale);
    if (weights.some((weight) => Math.abs(copiesFor(weight) / scale - Number(weight)) > toleranceOf(weight))) continue;
    const copies = weights.map(copiesFor);
    if (sumOf(copies) <= MAX_COPIES) return copies;
    break;
  }
  return refuse(`The weights of ${quote(name)} are too fine.`, 'Use shares of 1 with at most four decimals.');
}

function unweighted(name: string, rules: readonly Rule[], isSymbol: (part: string) => boolean): readonly Rule[] {
  const weights = rules.flatMap((rule) => {
    const last = rule.at(-1) ?? '';
    return isSymbol(last) ? [] : (WEIGHT.exec(last)?.[1] ?? []);
  });
  if (weights.length === 0) return rules;
  if (weights.length < rules.length)
    refuse(`Only some rules of ${quote(name)} have a weight.`, 'Give one to each, as in [0.5], or to none.');
  return copiesOf(name, weights).flatMap((copies, place) => new Array<Rule>(copies).fill(rules[place].slice(0, -1)));
}

/** Words get the token IDs after the largest that the rules have, in order of appearance. A quoted number is that token. */
function withWordSymbols(rules: Rules, isSymbol: (part: string) => boolean): Rules {
  const unquoted = (part: string): string => {
    const word = isSymbol(part) ? undefined : WORD.exec(part)?.[2];
    if (word === undefined) return part;
    const isToken = /^(0|[1-9]\d*)$/.test(word) && !isSymbol(word);
    return isToken ? word : `'${word.replace(/[\s|%]/g, encodeURIComponent)}'`;
  };
  const entries = Object.entries(rules).map(([name, own]) => [name, own.map((rule) => rule.map(unquoted))] as const);
  const terminals = [...new Set(entries.flatMap(([, own]) => own.flat()))].filter((part) => !isSymbol(part));
  const firstFree = terminals.reduce((next, part) => (/^\d+$/.test(part) ? Math.max(next, Number(part) + 1) : next), 0);
  const words = terminals.filter((part) => WORD.test(part));
  return Object.fromEntries([...entries, ...words.map((word, place) => [word, [[String(firstFree + place)]]])]);
}

/**
 * Replaces weights and quoted words with plain rules. A symbol that has rules is never taken for a weight or a word.
 */
export function plainRules(rules: Rules): Rules {
  const isSymbol = (part: string): boolean => Object.hasOwn(rules, part);
  const entries = Object.entries(rules).map(([name, own]) => [name, unweighted(name, own, isSymbol)]);
  return withWordSymbols(Object.fromEntries(entries), isSymbol);
}

/** The rules of one symbol for people to read, with a weight in place of each run of equal rules. */
export function weightedRules(rules: readonly Rule[]): readonly Rule[] {
  const runs: { rule: Rule; copies: number }[] = [];
  for (const rule of rules) {
    const last = runs.at(-1);
    if (last?.rule.join(' ') === rule.join(' ')) last.copies++;
    else runs.push({ rule, copies: 1 });
  }
  return runs.length === rules.length ? rules : runs.map(({ rule, copies }) => [...rule, `[${copies}]`]);
}

/** Draws the rules of a layered grammar from a seed. */
import { DistinctDraws } from '../../random/distinct';
import { Uniform } from '../../random/distribution';
import { streamOf } from '../../random/hash';
import { Random } from '../../random/random';
import { formatCount } from '../../settings/numbers';
import type { Problem } from '../../settings/problem';
import type { Rules } from './rules';

/** Tokens start at 1, which leaves 0 for padding. */
export const FIRST_TERMINAL = 1;
export const DRAWN_ROOT = 'A0';

export interface GrammarShape {
  readonly seed: number;
  readonly depth: number;
  readonly symbols_per_level: number;
  readonly rules_per_symbol: number;
  readonly min_rule_length: number;
  readonly max_rule_length: number;
  readonly distinct_rules: boolean;
}

function drawRule(shape: GrammarShape, random: Random): number[] {
  const length = random.between(shape.min_rule_length, shape.max_rule_length);
  return Array.from({ length }, () => random.below(shape.symbols_per_level));
}

/** `count` different rules: those of `first`, less any that stands twice, and then new ones. */
function differentRules(
  shape: GrammarShape,
  random: Random,
  count: number,
  first: readonly number[][] = [],
): number[][] {
  const rules = new Map(first.map((rule) => [String(rule), rule]));
  while (rules.size < count) {
    const rule = drawRule(shape, random);
    rules.set(String(rule), rule);
  }
  return [...rules.values()];
}

/** Rules in which every symbol of the next level stands. If they are too short for that, some grow. */
function coveringRules(shape: GrammarShape, random: Random, count: number): number[][] {
  const { symbols_per_level: symbols, max_rule_length } = shape;
  const rules = Array.from({ length: count }, () => drawRule(shape, random));
  for (let room = rules.flat().length; room < symbols; room++) {
    const short = rules.filter(({ length }) => length < max_rule_length);
    short[random.below(short.length)].push(0);
  }
  const slots = rules.flatMap((rule) => rule.map((_, place) => ({ rule, place })));
  for (const [symbol, slot] of new DistinctDraws(new Uniform(slots.length), symbols).draw(random).entries())
    slots[slot].rule[slots[slot].place] = symbol;
  return rules;
}

/**
 * The rules of one level, indexed by symbol and then by rule. A rule lists symbols of the next level. Level 0 has only
 * the root.
 */
function drawLevel(shape: GrammarShape, random: Random, level: number): number[][][] {
  const { symbols_per_level, rules_per_symbol: each } = shape;
  const symbols = level === 0 ? 1 : symbols_per_level;
  if (!shape.distinct_rules) {
    return Array.from({ length: symbols }, (_, symbol) =>
      differentRules(shape, random.start(level * symbols_per_level + symbol), each),
    );
  }
  const rules = differentRules(
    shape,
    random,
    symbols * each,
    coveringRules(shape, random.start(level), symbols * each),
  );
  // The symbols take the rules in turn, since the later rules are more often long.
  return Array.from({ length: symbols }, (_, symbol) => rules.filter((_, place) => place % symbols === symbol));
}

/** Draws all rules. A symbol is named by its level's letter and its number. */
export function drawRules(shape: GrammarShape): Rules {
  const random = new Random(streamOf(shape.seed, 'grammar rules'));
  const nameOf = (level: number, symbol: number): string =>
    level === shape.depth ? String(FIRST_TERMINAL + symbol) : String.fromCharCode(65 + level) + symbol;
  const entries = Array.from({ length: shape.depth }, (_, level) =>
    drawLevel(shape, random, level).map((rules, symbol) => [
      nameOf(level, symbol),
      rules.map((rule) => rule.map((part) => nameOf(level + 1, part))),
    ]),
  );
  return Object.fromEntries(entries.flat());
}

export function* shapeProblems(shape: GrammarShape): Generator<Problem> {
  const { depth, symbols_per_level, rules_per_symbol, min_rule_length, max_rule_length, distinct_rules } = shape;
  let possible = 0;
  for (let length = 1, count = symbols_per_level; length <= max_rule_length; length++, count *= symbols_per_level) {
    if (length >= min_rule_length) possible += count;
  }
  const mostRules = distinct_rules && depth > 1 ? Math.floor(possible / symbols_per_level) : possible;
  if (min_rule_length > max_rule_length) {
    const fix = `Use at most ${max_rule_length}, or raise max_rule_length.`;
    yield { field: 'min_rule_length', cause: 'It is above max_rule_length.', fix };
  } else if (rules_per_symbol > mostRules) {
    const fix = `Use at most ${formatCount(mostRules)}, or more symbols.`;
    yield { field: 'rules_per_symbol', cause: 'There are not that many different rules.', fix };
  } else if (distinct_rules && symbols_per_level > rules_per_symbol * max_rule_length) {
    const fix = `Use at most ${rules_per_symbol * max_rule_length}, or more or longer rules.`;
    yield {
      field: 'symbols_per_level',
      cause: "The root's rules have no room for every symbol of the next level.",
      fix,
    };
  }
}

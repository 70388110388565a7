import { streamOf } from '../../random/hash';
import { Random } from '../../random/random';
import { formatCount } from '../../settings/numbers';
import { oncePer } from '../../settings/once-per';
import { toggle, wholeNumber } from '../../settings/setting';
import { type Baselines, type DesignWith, defineGenerator, type Row, type TreeNode } from '../generator';
import { MARK } from '../marks';

/** 0 is left for padding. */
const FIRST_TERMINAL = 1;
const group = 'Generator';
const upTo = (max: number, slid: number) => ({ group, min: 1, max, slider: { min: 1, max: slid, step: 1 } });

const settings = {
  depth: wholeNumber({
    ...upTo(16, 8),
    label: 'Depth',
    help: 'Levels of rules between the root and the tokens.',
    default: 4,
  }),
  symbols_per_level: wholeNumber({
    ...upTo(256, 12),
    label: 'Symbols per level',
    help: 'The last level is the tokens.',
    default: 3,
  }),
  rules_per_symbol: wholeNumber({
    ...upTo(64, 8),
    label: 'Rules per symbol',
    help: 'All different, and equally likely.',
    default: 3,
  }),
  min_rule_length: wholeNumber({
    ...upTo(16, 4),
    label: 'Shortest rule',
    help: 'Symbols that a rule gives, at least.',
    default: 2,
  }),
  max_rule_length: wholeNumber({
    ...upTo(16, 4),
    label: 'Longest rule',
    help: 'Symbols that a rule gives, at most.',
    default: 3,
  }),
  end_token: toggle({ group, label: 'End token', help: 'Closes each row with an ID of its own, the last.' }),
};

type Design = DesignWith<typeof settings>;

/** By level, then symbol, then rule: the symbols of the next level that it gives. Level 0 has only the root. */
const rulesOf = oncePer((design: Design): number[][][][] => {
  const random = new Random(streamOf(design.seed, 'grammar rules'));
  return Array.from({ length: design.depth }, (_, level) =>
    Array.from({ length: level === 0 ? 1 : design.symbols_per_level }, (_, symbol) => {
      random.start(level * design.symbols_per_level + symbol);
      const rules = new Map<string, number[]>();
      while (rules.size < design.rules_per_symbol) {
        const length = random.between(design.min_rule_length, design.max_rule_length);
        const rule = Array.from({ length }, () => random.below(design.symbols_per_level));
        rules.set(String(rule), rule);
      }
      return [...rules.values()];
    }),
  );
});

function longestRow(design: Design): number {
  const terminals = new Array<number>(design.symbols_per_level).fill(1);
  const longest = rulesOf(design).reduceRight(
    (below, level) =>
      level.map((rules) => Math.max(...rules.map((rule) => rule.reduce((sum, symbol) => sum + below[symbol], 0)))),
    terminals,
  );
  return longest[0] + Number(design.end_token);
}

function endTokenOf({ end_token, symbols_per_level }: Design): number | undefined {
  return end_token ? FIRST_TERMINAL + symbols_per_level : undefined;
}

/** How often a row has each terminal after its first position, on average. */
function meanCounts(design: Design): Float64Array {
  let [anywhere, first] = [Float64Array.of(1), Float64Array.of(1)];
  for (const level of rulesOf(design)) {
    const [nextAnywhere, nextFirst] = [0, 0].map(() => new Float64Array(design.symbols_per_level));
    for (const [symbol, rules] of level.entries()) {
      for (const rule of rules) {
        nextFirst[rule[0]] += first[symbol] / rules.length;
        for (const part of rule) nextAnywhere[part] += anywhere[symbol] / rules.length;
      }
    }
    [anywhere, first] = [nextAnywhere, nextFirst];
  }
  return anywhere.map((count, terminal) => count - first[terminal]);
}

function baselines(design: Design): Baselines {
  const counts = [...meanCounts(design), Number(design.end_token)];
  const [most, all] = [Math.max(...counts), counts.reduce((sum, count) => sum + count)];
  return {
    chanceAccuracy: most > 0 ? most / all : 1,
    guess: `always ${FIRST_TERMINAL + counts.indexOf(most)}, the commonest token`,
  };
}

/** A level's letter and the symbol's number, or a token's ID. */
function nameOf({ depth }: Design, level: number, symbol: number): string {
  return level === depth ? String(FIRST_TERMINAL + symbol) : String.fromCharCode(65 + level) + symbol;
}

export const grammar = defineGenerator({
  name: 'grammar',
  summary:
    'Whether a model can learn the hidden tree of a context-free grammar. Lano, from Physics of Language Models 4.1.',
  settings,
  derives: {
    vocab_size: ({ symbols_per_level, end_token }) => FIRST_TERMINAL + symbols_per_level + Number(end_token),
    seq_length: longestRow,
  },
  variations: [],
  variety: ['depth', 'symbols_per_level', 'rules_per_symbol'],
  small: { depth: 3, symbols_per_level: 8, min_rule_length: 2, max_rule_length: 3 },
  endToken: endTokenOf,
  presets: [{ name: 'Grammar', idea: "Lano's shape: 6 levels of 3 symbols.", settings: { depth: 6, end_token: true } }],
  *problems({ symbols_per_level, rules_per_symbol, min_rule_length, max_rule_length }) {
    let possible = 0;
    for (let length = 1, count = symbols_per_level; length <= max_rule_length; length++, count *= symbols_per_level) {
      if (length >= min_rule_length) possible += count;
    }
    if (min_rule_length > max_rule_length) {
      yield {
        field: 'min_rule_length',
        cause: 'It is above max_rule_length.',
        fix: `Use at most ${max_rule_length}, or raise max_rule_length.`,
      };
    } else if (rules_per_symbol > possible) {
      yield {
        field: 'rules_per_symbol',
        cause: 'There are not that many different rules.',
        fix: `Use at most ${formatCount(possible)}, or more symbols.`,
      };
    }
  },
  shortens: ({ min_rule_length, max_rule_length }) => min_rule_length < max_rule_length,
  baselines,
  files(design) {
    const entries = rulesOf(design).flatMap((symbols, level) =>
      symbols.map((rules, symbol) => [
        nameOf(design, level, symbol),
        rules.map((rule) => rule.map((part) => nameOf(design, level + 1, part))),
      ]),
    );
    const root = nameOf(design, 0, 0);
    return { 'grammar.json': { root, rules: Object.fromEntries(entries), end_token: endTokenOf(design) } };
  },
  treeOf(design, random) {
    const rules = rulesOf(design);
    const grow = (level: number, symbol: number): TreeNode => ({
      name: nameOf(design, level, symbol),
      children:
        level === design.depth
          ? []
          : rules[level][symbol][random.below(design.rules_per_symbol)].map((part) => grow(level + 1, part)),
    });
    return grow(0, 0);
  },
  create(design) {
    const rules = rulesOf(design);
    const end = endTokenOf(design);
    function expand(row: Row, level: number, symbol: number): void {
      const rule = rules[level][symbol][row.random.below(design.rules_per_symbol)];
      for (let part = 0; part < rule.length; part++) {
        if (level + 1 < design.depth) expand(row, level + 1, rule[part]);
        else {
          row.marks[row.length] = part === 0 ? MARK.opening : MARK.rule;
          row.tokens[row.length++] = FIRST_TERMINAL + rule[part];
        }
      }
    }
    return (row) => {
      row.length = 0;
      expand(row, 0, 0);
      if (end === undefined) return;
      row.marks[row.length] = MARK.marker;
      row.tokens[row.length++] = end;
    };
  },
});

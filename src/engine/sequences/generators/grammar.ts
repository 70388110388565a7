/**
 * Rows derived from a context-free grammar without recursion, whose rules are drawn from the seed or given by the user.
 */
import * as z from 'zod/mini';
import { sumOf } from '../../arithmetic/sum';
import type { Random } from '../../random/random';
import { oncePer } from '../../settings/once-per';
import { InputError } from '../../settings/problem';
import { isSet, type Requirement } from '../../settings/setting';
import { optionalText, optionalWholeNumber, structured, toggle, wholeNumber } from '../../settings/setting-types';
import { type Baselines, type DesignWith, declareGenerator, type Row } from '../generator';
import { importGrammar, readRules } from '../grammars/notations';
import { DRAWN_ROOT, drawRules, FIRST_TERMINAL, shapeProblems } from '../grammars/random-grammar';
import { compileGrammar, meanCounts, type Nonterminal, rootOf } from '../grammars/rules';
import { SEQUENCE_LIMITS } from '../limits';
import { MARK } from '../marks';
import { MAX_LEAVES, type TreeNode } from '../pictures';

const group = 'Generator';
const SYMBOL = /^[^\s|]{1,80}$/;
const isDrawn: Requirement = { key: 'rules', description: 'no rules are given', holds: ({ rules }) => !rules };
const upTo = (max: number, sliderMax: number) => ({
  group,
  needs: isDrawn,
  min: 1,
  max,
  slider: { min: 1, max: sliderMax, step: 1 },
});
const symbol = z
  .string('is not a symbol')
  .check(z.regex(SYMBOL, 'is not a name of up to 80 characters without spaces or |'));

const settings = {
  depth: wholeNumber({
    ...upTo(16, 8),
    label: 'Depth',
    help: 'How many levels of rules lie between the root and the tokens.',
    default: 4,
  }),
  symbols_per_level: wholeNumber({
    ...upTo(256, 12),
    label: 'Symbols per level',
    help: 'How many symbols each level has. Those of the last level are the tokens.',
    default: 3,
  }),
  rules_per_symbol: wholeNumber({
    ...upTo(64, 8),
    label: 'Rules per symbol',
    help: 'How many different rules each symbol has. All are equally likely.',
    default: 3,
  }),
  min_rule_length: wholeNumber({
    ...upTo(16, 4),
    label: 'Shortest rule',
    help: 'The fewest symbols that a rule gives.',
    default: 2,
  }),
  max_rule_length: wholeNumber({
    ...upTo(16, 4),
    label: 'Longest rule',
    help: 'The most symbols that a rule gives.',
    default: 3,
  }),
  distinct_rules: toggle({
    group,
    label: 'Distinct rules',
    help: 'No two symbols of a level share a rule, and all are reachable.',
    needs: isDrawn,
  }),
  rules: structured({
    group,
    label: 'Your own rules',
    help: 'Your rules replace the random ones. A number stands for a token.',
    editor: 'rules',
    schema: z.nullable(
      z.record(
        symbol,
        z
          .array(z.array(symbol, 'is not a list of symbols'), 'is not a list of rules')
          .check(z.minLength(1, 'has no rule')),
        'is not the rules of a symbol',
      ),
    ),
    read: readRules,
    default: null,
    accepts: 'rules by symbol, such as {"S": [["A", "A"]], "A": [["1", "2"], ["3"]]}, or lines such as "A -> 1 2 | 3"',
  }),
  root: optionalText({
    group,
    label: 'Root',
    help: 'The symbol that a row grows from. By default, the one that no rule gives.',
    needs: isSet('rules'),
    pattern: SYMBOL,
    accepts: 'a symbol of rules',
  }),
  end_token: toggle({
    group,
    label: 'End token',
    help: 'Ends each row with a token of its own, which has the last ID.',
  }),
  end_token_id: optionalWholeNumber({
    group,
    label: 'ID of the end token',
    help: 'By default, the ID after the largest that the rules use.',
    needs: {
      key: 'end_token',
      description: '`end_token` and `rules` are set',
      holds: (values) => Boolean(values.end_token && values.rules),
    },
    min: 0,
    max: SEQUENCE_LIMITS.vocabulary - 1,
  }),
};

type Design = DesignWith<typeof settings>;

const grammarOf = oncePer((design: Design) => {
  const rules = design.rules ?? drawRules(design);
  const grammar = compileGrammar(design.rules ? (design.root ?? rootOf(rules)) : DRAWN_ROOT, rules);
  const largest = design.rules ? grammar.largestToken : FIRST_TERMINAL + design.symbols_per_level - 1;
  const end = design.end_token ? ((design.rules && design.end_token_id) ?? largest + 1) : undefined;
  return { ...grammar, rules, end, vocabSize: Math.max(2, Math.max(largest, end ?? 0) + 1) };
});

function baselines(design: Design): Baselines {
  const grammar = grammarOf(design);
  const counts = meanCounts(grammar);
  if (grammar.end !== undefined) counts.set(grammar.end, 1);
  const [token, most] = [...counts].reduce((best, other) => (other[1] > best[1] ? other : best));
  const all = sumOf([...counts.values()]);
  return { chanceAccuracy: most > 0 ? most / all : 1, guess: `always ${token}, the commonest token` };
}

const drawRule = ({ rules }: Nonterminal, random: Random): Nonterminal['rules'][number] =>
  rules[random.below(rules.length)];

function expand(row: Row, from: Nonterminal): void {
  const rule = drawRule(from, row.random);
  for (let place = 0; place < rule.length; place++) {
    const part = rule[place];
    if (typeof part !== 'number') expand(row, part);
    else {
      row.marks[row.length] = place === 0 ? MARK.opening : MARK.rule;
      row.tokens[row.length++] = part;
    }
  }
}

export const grammar = declareGenerator({
  name: 'grammar',
  summary:
    'Whether a model can learn the hidden tree of a context-free grammar. Lano, from Physics of Language Models 4.1.',
  settings,
  derives: {
    vocab_size: (design) => grammarOf(design).vocabSize,
    seq_length: (design) => grammarOf(design).root.longest + Number(design.end_token),
  },
  variations: [],
  variety: ['depth', 'symbols_per_level', 'rules_per_symbol'],
  small: { depth: 3, symbols_per_level: 8, min_rule_length: 2, max_rule_length: 3 },
  endToken: (design) => grammarOf(design).end,
  asks: 'rule',
  presets: [
    {
      name: 'Small grammar',
      idea: 'A hidden tree of 4 levels, whose rules a trial picks up from the tokens alone.',
      settings: {
        depth: 4,
        end_token: true,
        distinct_rules: true,
        trial: { runs: 3, steps: 400 },
      },
    },
    {
      name: 'Grammar',
      twin: 'Small grammar',
      idea: "Lano's shape: 6 levels of 3 symbols.",
      settings: { depth: 6, end_token: true, distinct_rules: true },
    },
  ],
  imports: importGrammar,
  *problems(design) {
    if (!design.rules) return yield* shapeProblems(design);
    try {
      const { symbols, end } = grammarOf(design);
      if (symbols.some(({ rules }) => rules.some((rule) => rule.some((part) => part === end))))
        yield { field: 'end_token_id', cause: 'A rule has that token too.', fix: 'Use another, or leave it out.' };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield* error.problems;
    }
  },
  shortens(design) {
    const { shortest, longest } = grammarOf(design).root;
    return design.rules ? shortest < longest : design.min_rule_length < design.max_rule_length;
  },
  baselines,
  files(design) {
    const { root, rules, end } = grammarOf(design);
    return { 'grammar.json': { root: root.name, rules, end_token: end } };
  },
  picture(design, { random }) {
    let leaves = 0;
    const grow = (part: Nonterminal | number): TreeNode[] => {
      if (leaves > MAX_LEAVES) return [];
      if (typeof part === 'number') {
        leaves++;
        return [{ name: String(part), children: [] }];
      }
      const children = drawRule(part, random).flatMap(grow);
      return children.length > 0 ? [{ name: part.name, children }] : [];
    };
    return {
      type: 'tree',
      title: 'Parse tree of a row',
      reading: 'Each symbol gives those below it by one of its rules; a model sees only the bottom line.',
      leaf: 'Token',
      root: grow(grammarOf(design).root)[0],
    };
  },
  create(design) {
    const { root, end } = grammarOf(design);
    return (row) => {
      row.length = 0;
      expand(row, root);
      if (end === undefined) return;
      row.marks[row.length] = MARK.marker;
      row.tokens[row.length++] = end;
    };
  },
});

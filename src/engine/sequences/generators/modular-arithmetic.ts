/** Expressions of +, − and × modulo 23 in prefix notation, each followed by its value. */
import { sumOf } from '../../arithmetic/sum';
import { wholeNumber } from '../../settings/setting-types';
import { declareGenerator, putAnswer, type Row } from '../generator';
import { MARK } from '../marks';
import type { TreeNode } from '../pictures';

const MODULUS = 23;
/** The signs, whose token IDs start at the modulus. */
const SIGNS = ['+', '−', '×', '='];
const [PLUS, MINUS, TIMES, EQUALS] = SIGNS.map((_, sign) => MODULUS + sign);
const operations = { group: 'Generator', min: 1, max: 1000, slider: { min: 1, max: 32, step: 1 } };

function operate(sign: number, left: number, right: number): number {
  return (sign === PLUS ? left + right : sign === MINUS ? left - right + MODULUS : left * right) % MODULUS;
}

/** Appends an expression with that many operations, and returns its value. */
function writeExpression(row: Row, count: number): number {
  const token = count === 0 ? row.random.below(MODULUS) : row.random.between(PLUS, TIMES);
  row.marks[row.length] = count === 0 ? MARK.given : MARK.query;
  row.tokens[row.length++] = token;
  if (count === 0) return token;
  const onLeft = row.random.below(count);
  const left = writeExpression(row, onLeft);
  const right = writeExpression(row, count - 1 - onLeft);
  return operate(token, left, right);
}

function readExpression(tokens: Iterator<number>): TreeNode & { value: number; text: string } {
  const token: number = tokens.next().value;
  if (token < MODULUS) return { name: String(token), children: [], value: token, text: String(token) };
  const [left, right] = [readExpression(tokens), readExpression(tokens)];
  const [sign, value] = [SIGNS[token - MODULUS], operate(token, left.value, right.value)];
  return { name: `${sign} (${value})`, children: [left, right], value, text: `(${left.text} ${sign} ${right.text})` };
}

/** For each number of operations, the chance of the value 0. Products favour it, and the other values are equally likely. */
function chancesOfZero(most: number): number[] {
  const chances = [1 / MODULUS];
  for (let count = 1; count <= most; count++) {
    let sum = 0;
    for (let onLeft = 0; onLeft < count; onLeft++) {
      const [left, right] = [chances[onLeft], chances[count - 1 - onLeft]];
      const neither = (1 - left) * (1 - right);
      sum += (2 * (left * right + neither / (MODULUS - 1)) + (1 - neither)) / 3;
    }
    chances.push(sum / count);
  }
  return chances;
}

export const modularArithmetic = declareGenerator({
  name: 'modular_arithmetic',
  summary:
    'Whether a model can combine memorised tables in its head, modulo 23. Mano, from Physics of Language Models 4.1.',
  settings: {
    min_operations: wholeNumber({
      ...operations,
      label: 'Fewest operations',
      help: 'The fewest operations in an expression. Short expressions are few, so they repeat.',
      default: 1,
    }),
    max_operations: wholeNumber({
      ...operations,
      label: 'Most operations',
      help: 'The most operations in an expression. Each count up to this is equally likely.',
      default: 10,
    }),
  },
  derives: { vocab_size: () => MODULUS + SIGNS.length, seq_length: ({ max_operations }) => 2 * max_operations + 3 },
  scored: true,
  candidates: (_, prompt) => prompt.filter((token) => token < MODULUS),
  shortcuts: [
    {
      name: 'solving only single operations',
      guess(_, [sign, left, right, next]) {
        return () => (next === EQUALS ? operate(sign, left, right) : undefined);
      },
      solves: ({ max_operations }) => max_operations === 1,
    },
  ],
  variety: ['min_operations', 'max_operations'],
  small: { min_operations: 1, max_operations: 2 },
  harder: ['min_operations', 'max_operations'],
  asks: 'steps',
  presets: [
    {
      name: 'Small arithmetic',
      idea: 'A trial works out single operations that it never saw, and still cannot combine two.',
      settings: {
        max_operations: 2,
        num_train: 50_000,
        stages: [
          { name: 'single', steps: 1200, overrides: { max_operations: 1 } },
          { name: 'double', steps: 600, overrides: { max_operations: 2 } },
        ],
        test_splits: [1, 2].map((count) => ({
          name: `operations${count}`,
          rows: 300,
          overrides: { min_operations: count, max_operations: count },
        })),
        trial: { runs: 3, steps: 1800, batch_size: 128, convolution: true, weight_decay: 0.5 },
      },
    },
    ...[10, 16].map((most) => ({
      name: `Arithmetic, up to ${most}`,
      idea: `Mano's expressions of up to ${most} operations.`,
      settings: { max_operations: most },
      twin: 'Small arithmetic',
    })),
  ],
  *problems({ min_operations, max_operations }) {
    if (min_operations <= max_operations) return;
    yield {
      field: 'min_operations',
      cause: 'It is above max_operations.',
      fix: `Use at most ${max_operations}, or raise max_operations.`,
    };
  },
  shortens: ({ min_operations, max_operations }) => min_operations < max_operations,
  baselines({ min_operations, max_operations }) {
    const chances = chancesOfZero(max_operations).slice(min_operations);
    return {
      chanceAccuracy: sumOf(chances) / chances.length,
      guess: 'always 0, the commonest value',
      lowestLoss: 0,
    };
  },
  wordOf: (_, token) => SIGNS[token - MODULUS],
  explain(_, { tokens }, place) {
    const { text, value } = readExpression(tokens.values());
    return { spans: [[0, place - 1]], text: `${text.replace(/^\((.*)\)$/, '$1')} is ${value}, modulo ${MODULUS}.` };
  },
  picture: (_, { tokens }) => ({
    type: 'tree',
    title: 'An expression as a tree',
    reading: `A row lists it from the top, each sign before its two parts. A model has to work out every value, modulo ${MODULUS}, unaided.`,
    leaf: 'Number',
    root: readExpression(tokens.values()),
  }),
  create:
    ({ min_operations, max_operations }) =>
    (row) => {
      row.length = 0;
      const value = writeExpression(row, row.random.between(min_operations, max_operations));
      row.marks[row.length] = MARK.marker;
      row.tokens[row.length++] = EQUALS;
      putAnswer(row, row.length++, value, EQUALS);
    },
});

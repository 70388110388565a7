/**
 * A generator whose first token is a condition that governs the style, the length or the pattern of the rest of the
 * row.
 */
import * as z from 'zod/mini';
import { formatCount } from '../../settings/numbers';
import { choices, innerWholeNumber, share, structured, wholeNumber } from '../../settings/setting-types';
import { declareGenerator, distributionOf } from '../generator';
import { SEQUENCE_LIMITS } from '../limits';
import { MARK } from '../marks';
import { LONGEST_PERIOD, repeatStart } from './pattern';

const MAX_CONDITIONS = 100_000;

export const conditional = declareGenerator({
  name: 'conditional',
  summary: 'The first token governs the style, length or pattern of the rest.',
  settings: {
    num_conditions: wholeNumber({
      group: 'Generator',
      label: 'Conditions',
      help: 'How many different first tokens there are. All are equally likely.',
      default: 10,
      min: 1,
      max: MAX_CONDITIONS,
      slider: { min: 1, max: 50, step: 1 },
    }),
    condition_strength: share({
      group: 'Generator',
      label: 'Condition strength',
      help: 'The chance that a sequence obeys its condition.',
      default: 0.8,
    }),
    condition_types: choices({
      group: 'Generator',
      label: 'Conditions govern',
      help: 'What the first token decides. The conditions take these kinds in turn.',
      options: ['style', 'length', 'pattern'],
      optionLabels: { style: 'The style', length: 'The length', pattern: 'The pattern' },
      default: ['style', 'length', 'pattern'],
    }),
    condition_tokens: structured({
      group: 'Generator',
      label: 'Condition tokens',
      help: 'The token IDs of the first conditions. The others take the lowest IDs.',
      editor: 'tokens',
      schema: z
        .array(innerWholeNumber(0, SEQUENCE_LIMITS.vocabulary), 'is not a list')
        .check(z.maxLength(MAX_CONDITIONS, 'is too long')),
      read: (value) => (typeof value === 'string' ? value.split(/[\s,[\]]+/).filter(Boolean) : value),
      default: [],
      accepts: 'a list of token IDs',
    }),
  },
  small: { num_conditions: 10 },
  *problems({ num_conditions, condition_tokens, vocab_size }) {
    const field = 'condition_tokens';
    if (2 * num_conditions > vocab_size) {
      const cause = 'Each condition needs a token of its own, and at least one more for its style.';
      yield {
        field: 'num_conditions',
        cause,
        fix: `Use at most ${formatCount(vocab_size >> 1)}, or raise vocab_size.`,
      };
    }
    if (condition_tokens.length > num_conditions) {
      const fix = `Name at most ${num_conditions}, or raise num_conditions.`;
      yield { field, cause: 'There are more tokens than conditions.', fix };
    } else if (new Set(condition_tokens).size < condition_tokens.length) {
      yield { field, cause: 'A token is named twice.', fix: 'Give each condition its own.' };
    } else if (condition_tokens.some((token) => token >= vocab_size)) {
      yield { field, cause: 'A token is outside the vocabulary.', fix: `Use IDs below ${formatCount(vocab_size)}.` };
    }
  },
  shortens: ({ condition_types, condition_strength }) => condition_strength > 0 && condition_types.includes('length'),
  create(design) {
    const { num_conditions: conditions, condition_types: types } = design;
    const named = new Set(design.condition_tokens);
    const free = new Int32Array(design.vocab_size).map((_, token) => token).filter((token) => !named.has(token));
    const conditionTokens = [...named, ...free.subarray(0, conditions - named.size)];
    const bodyTokens = free.subarray(conditions - named.size);
    const anyToken = distributionOf(design, bodyTokens.length);
    const inStyle = distributionOf(design, Math.floor(bodyTokens.length / conditions));

    return (row) => {
      const { tokens, marks, random } = row;
      const condition = random.below(conditions);
      const effect = random.chance(design.condition_strength) ? types[condition % types.length] : undefined;
      if (effect === 'length') row.length = Math.ceil((row.length * (condition + 1)) / (conditions + 1));

      const styleStart = effect === 'style' ? condition * inStyle.size : 0;
      random.fill(tokens, 1, row.length, effect === 'style' ? inStyle : anyToken);
      for (let place = 1; place < row.length; place++) tokens[place] = bodyTokens[styleStart + tokens[place]];
      if (effect === 'style') marks.fill(MARK.style, 1, row.length);
      if (effect === 'pattern') {
        repeatStart(tokens, 1, row.length, 2 + (Math.floor(condition / types.length) % (LONGEST_PERIOD - 1)));
        marks.fill(MARK.repetition, 1, row.length);
      }
      tokens[0] = conditionTokens[condition];
      marks[0] = MARK.condition;
    };
  },
});

/** Dyck languages: rows of brackets of several kinds that either nest or cross. */
import { entropyTerm, log2 } from '../../random/portable-math';
import { isOneOf } from '../../settings/setting';
import { choice, share, toggle, wholeNumber } from '../../settings/setting-types';
import { type Baselines, type DesignWith, declareGenerator, type Guesser, putAnswer } from '../generator';
import { MARK } from '../marks';

/** Past this many pairs of a position and a depth, baselines are measured and not worked out. */
const MAX_STATES = 5_000_000;
const MAX_DRAWN = 500;
const group = 'Generator';

const settings = {
  dyck_form: choice({
    group,
    label: 'Form',
    help: 'Which of the open brackets may close.',
    options: ['nested', 'shuffled'],
    optionHelp: {
      nested: 'Only the innermost open bracket may close.',
      shuffled: 'Any kind of bracket that is open may close, so brackets cross.',
    },
    default: 'nested',
  }),
  bracket_kinds: wholeNumber({
    group,
    label: 'Kinds of bracket',
    help: 'With k kinds, token i opens a bracket, and token i + k closes it.',
    default: 30,
    min: 1,
    max: 100_000,
    slider: { min: 1, max: 64, step: 1 },
  }),
  max_depth: wholeNumber({
    group,
    label: 'Most open',
    help: 'Once this many brackets are open, the next token closes one.',
    default: 16,
    min: 1,
    max: 1_000_000,
    slider: { min: 1, max: 64, step: 1 },
  }),
  open_probability: share({
    group,
    label: 'Chance of opening',
    help: 'The chance that the next bracket opens, where one could also close.',
    default: 0.5,
  }),
  close_all: toggle({
    group,
    label: 'Close all',
    help: 'When off, a row may end with brackets still open.',
    default: true,
  }),
  score_closers: toggle({
    group,
    label: 'Score closers',
    help: 'Only closing brackets have labels. When off, every token is scored.',
    needs: isOneOf('dyck_form', 'nested'),
    default: true,
  }),
};

type Design = DesignWith<typeof settings>;

/** In the shuffled form, what stands before a closer does not decide it. */
const isScored = ({ dyck_form, score_closers }: Design): boolean => dyck_form !== 'shuffled' && score_closers !== false;

function chanceOfOpening({ max_depth, open_probability, close_all }: Design, depth: number, left: number): number {
  if (depth === 0) return 1;
  return depth >= max_depth || (close_all && depth >= left) ? 0 : open_probability;
}

/** The baselines when every token is scored, worked out by following the probability of each depth along the row. */
function tokenBaselines(design: Design): Baselines | undefined {
  const { seq_length: length, bracket_kinds: kinds, dyck_form } = design;
  const deepest = Math.min(design.max_depth, length);
  if (length * deepest > MAX_STATES) return undefined;
  let depths = new Float64Array(deepest + 2).fill(1, 1, 2);
  let [openers, choices] = [0, 0];
  for (let place = 1; place < length; place++) {
    const next = new Float64Array(depths.length);
    for (let depth = place % 2; depth <= deepest; depth += 2) {
      if (depths[depth] === 0) continue;
      const opens = chanceOfOpening(design, depth, length - place);
      openers += depths[depth] * opens;
      if (opens > 0 && opens < 1) choices += depths[depth];
      next[depth + 1] += depths[depth] * opens;
      if (depth > 0) next[depth - 1] += depths[depth] * (1 - opens);
    }
    depths = next;
  }
  const choiceBits = choices * (entropyTerm(design.open_probability) + entropyTerm(1 - design.open_probability));
  return {
    chanceAccuracy: Math.max(openers, length - 1 - openers) / (length - 1) / kinds,
    guess: 'always the commonest bracket',
    lowestLoss: dyck_form === 'nested' ? ((choiceBits + openers * log2(kinds)) * Math.LN2) / (length - 1) : undefined,
  };
}

function closerOf({ bracket_kinds: kinds }: Design, token: number | undefined): number | undefined {
  return token !== undefined && token < kinds ? token + kinds : undefined;
}

/** In a row that first opens and then closes, an opener stands as far from the start as its closer does from the end. */
function mirroredInRow(design: Design, tokens: Int32Array): Guesser {
  return (place) => {
    const mirrored = design.seq_length - 1 - place;
    return closerOf(design, tokens[place - 1]) ?? (mirrored < place ? closerOf(design, tokens[mirrored]) : undefined);
  };
}

/** The n-th closer in a run closes the n-th token before that run, unless a closed pair lies between. */
function mirroredAtLatestOpener(design: Design, tokens: Int32Array): Guesser {
  let runStart = 0;
  return (place) => {
    if (tokens[place - 1] < design.bracket_kinds) runStart = place;
    return closerOf(design, tokens[2 * runStart - 1 - place]);
  };
}

/** Counts the open brackets of each kind, and forgets how they nest. It needs the closers to be shown. */
function latestOpenKind(design: Design, tokens: Int32Array): Guesser {
  const { bracket_kinds: kinds } = design;
  const openCounts = new Map<number, number>();
  const openers: number[] = [];
  let read = 0;
  return (place) => {
    for (; read < place; read++) {
      const isOpener = tokens[read] < kinds;
      const kind = isOpener ? tokens[read] : tokens[read] - kinds;
      openCounts.set(kind, (openCounts.get(kind) ?? 0) + (isOpener ? 1 : -1));
      if (isOpener) openers.push(kind);
    }
    while (openCounts.get(openers[openers.length - 1]) === 0) openers.pop();
    return closerOf(design, openers.at(-1));
  };
}

const AS_PUBLISHED = { seq_length: 2048, close_all: false, answers_in_input: true, num_train: 2000, num_val: 200 };

export const dyck = declareGenerator({
  name: 'dyck',
  label: 'Brackets (Dyck)',
  summary: 'Whether a model keeps track of open brackets, nested or crossing. The languages of pre-pretraining.',
  settings,
  defaults: { seq_length: 128 },
  derives: {
    // Where the answers are hidden, one more token stands for any closing bracket.
    vocab_size: (design) => 2 * design.bracket_kinds + Number(isScored(design) && design.answers_in_input === false),
  },
  scored: isScored,
  shortcuts: [
    { name: 'closing the opener just before or at the mirrored position', guess: mirroredInRow },
    { name: 'mirroring at the latest opener', guess: mirroredAtLatestOpener },
    { name: 'closing the latest kind that is still open', guess: latestOpenKind },
  ],
  variety: ['bracket_kinds', 'max_depth'],
  small: { bracket_kinds: 4, max_depth: 4, seq_length: 24 },
  harder: ['max_depth', 'open_probability'],
  asks: 'state',
  presets: [
    {
      name: 'Dyck',
      twin: 'Small Dyck',
      idea: 'The sizes of pre-pretraining: 30 kinds of bracket, 16 deep.',
      settings: { ...AS_PUBLISHED, score_closers: false },
    },
    {
      name: 'Shuffled Dyck',
      twin: 'Small Dyck',
      idea: 'The sizes of pre-pretraining: 64 kinds of bracket that cross.',
      settings: { ...AS_PUBLISHED, dyck_form: 'shuffled', bracket_kinds: 64, max_depth: 8, open_probability: 0.51 },
    },
    {
      name: 'Small Dyck',
      idea: 'Close brackets up to 4 deep, and then deeper ones.',
      settings: {
        bracket_kinds: 4,
        max_depth: 4,
        seq_length: 24,
        answers_in_input: true,
        test_splits: [4, 6, 8, 12].map((depth) => ({
          name: `depth${depth}`,
          rows: 300,
          overrides: { max_depth: depth, open_probability: 0.8 },
        })),
        trial: { runs: 3, steps: 600 },
      },
    },
  ],
  *problems(design) {
    const { seq_length, close_all, open_probability, max_depth } = design;
    const field = 'seq_length';
    if (seq_length < 2) yield { field, cause: 'A pair of brackets takes two tokens.', fix: 'Use 2 or more.' };
    else if (close_all && seq_length % 2 === 1)
      yield {
        field,
        cause: 'Brackets that all close come in pairs.',
        fix: 'Use an even length, or turn close_all off.',
      };
    if (!close_all && open_probability === 1 && max_depth >= seq_length)
      yield { field: 'open_probability', cause: 'No bracket would ever close.', fix: 'Use less than 1.' };
  },
  baselines: (design) =>
    isScored(design)
      ? { chanceAccuracy: 1 / design.bracket_kinds, guess: 'any closing bracket', lowestLoss: 0 }
      : tokenBaselines(design),
  wordOf: ({ bracket_kinds: kinds }, token) =>
    token < kinds ? `(${token}` : token < 2 * kinds ? `${token - kinds})` : ')',
  explain({ bracket_kinds: kinds }, { tokens }, place) {
    let opener = place;
    for (let unclosed = 1; unclosed > 0; ) unclosed += tokens[--opener] < kinds ? -1 : 1;
    return { spans: [[opener, opener + 1]], text: `The innermost open bracket is of kind ${tokens[opener]}.` };
  },
  picture(design, { tokens }) {
    if (isScored(design)) return undefined;
    const values = [0];
    for (const token of tokens.subarray(0, MAX_DRAWN))
      values.push(values[values.length - 1] + (token < design.bracket_kinds ? 1 : -1));
    return {
      type: 'curve',
      title: 'Open brackets along a row',
      reading: 'The height is how many brackets a model has to keep in mind.',
      basis: tokens.length > MAX_DRAWN ? `The first ${MAX_DRAWN} tokens of one row` : 'One row',
      x: 'Tokens read',
      y: 'Open brackets',
      values,
    };
  },
  create(design) {
    const { bracket_kinds: kinds, dyck_form } = design;
    const [isNested, hasLabels] = [dyck_form === 'nested', isScored(design)];
    const counts = new Int32Array(kinds);
    return (row) => {
      const { tokens, marks, length, random } = row;
      // In the nested form this is a stack of the open brackets. In the shuffled form it lists each kind that has one
      // open.
      const open: number[] = [];
      let depth = 0;
      for (let place = 0; place < length; place++) {
        if (random.chance(chanceOfOpening(design, depth, length - place))) {
          const kind = random.below(kinds);
          if (isNested || counts[kind]++ === 0) open.push(kind);
          tokens[place] = kind;
          marks[place] = MARK.given;
          depth++;
          continue;
        }
        const chosen = isNested ? open.length - 1 : random.below(open.length);
        const kind = open[chosen];
        if (isNested) open.pop();
        else if (--counts[kind] === 0) open.splice(chosen, 1);
        tokens[place] = kinds + kind;
        marks[place] = MARK.marker;
        if (hasLabels) putAnswer(row, place, kinds + kind, 2 * kinds);
        depth--;
      }
      for (const kind of open) counts[kind] = 0;
    };
  },
});

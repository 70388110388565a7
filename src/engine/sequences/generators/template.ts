/** A generator that fills in the user's templates of fixed tokens, random tokens and position tokens. */
import * as z from 'zod/mini';
import { formatCount } from '../../settings/numbers';
import { choice, structured } from '../../settings/setting-types';
import { declareGenerator, distributionOf } from '../generator';
import { MARK } from '../marks';

export type TemplateElement = number | 'RANDOM' | 'PATTERN';

const MAX_TEMPLATES = 1000;
const MAX_ELEMENTS = 10_000;
const RANDOM = -1;
const PATTERN = -2;

/**
 * Reads a line such as `1 RANDOM*3 2` as a list. A word that cannot be read stays text, so that the schema's message
 * names it.
 */
function readTemplateLine(line: string): unknown[] {
  const words = line
    .replace(/\s*\*\s*/g, '*')
    .split(/[\s,]+/)
    .filter(Boolean)
    .slice(0, MAX_ELEMENTS + 1);
  const elements: unknown[] = [];
  for (const word of words) {
    const [, element = word, times = '1'] = /^(\w+)\*(\d+)$/.exec(word) ?? [];
    const value = /^\d+$/.test(element) ? Number(element) : element.toUpperCase();
    for (let left = Number(times); left > 0 && elements.length <= MAX_ELEMENTS; left--) elements.push(value);
  }
  return elements;
}

function readTemplates(value: unknown): unknown {
  const templates = typeof value === 'string' ? value.split(/[\n;]/).filter((line) => line.trim()) : value;
  if (!Array.isArray(templates) || templates.length > MAX_TEMPLATES) return templates;
  return templates.map((template) => (typeof template === 'string' ? readTemplateLine(template) : template));
}

const element = z.custom<TemplateElement>(
  (value) => value === 'RANDOM' || value === 'PATTERN' || (Number.isInteger(value) && Number(value) >= 0),
  'is not a token ID, RANDOM or PATTERN',
);
const elements = z
  .array(element, 'is not a list')
  .check(z.minLength(1, 'is empty'), z.maxLength(MAX_ELEMENTS, 'is too long'));

export const template = declareGenerator({
  name: 'template',
  summary: 'Fixed tokens, random tokens and position tokens, in an order that you write.',
  settings: {
    templates: structured({
      group: 'Generator',
      label: 'Templates',
      help: 'Each row follows one template. RANDOM draws a token, and PATTERN writes the position.',
      editor: 'templates',
      schema: z
        .array(elements, 'is not a list')
        .check(z.minLength(1, 'is empty'), z.maxLength(MAX_TEMPLATES, 'is too long')),
      read: readTemplates,
      default: [
        [0, 'RANDOM', 'RANDOM', 'PATTERN'],
        [1, 'PATTERN', 'PATTERN', 'RANDOM', 'RANDOM', 'RANDOM', 0],
      ],
      accepts: 'lists of up to 10,000 token IDs, RANDOM and PATTERN, or lines such as "1 RANDOM*3 2"',
    }),
    template_fit: choice({
      group: 'Generator',
      label: 'Short templates',
      help: 'A template that is shorter than the row starts again, or is followed by padding.',
      options: ['repeat', 'pad'],
      default: 'repeat',
    }),
  },
  *problems({ templates, vocab_size }) {
    const outside = templates.flat().find((entry) => typeof entry === 'number' && entry >= vocab_size);
    if (outside === undefined) return;
    const fix = `Use IDs below ${formatCount(vocab_size)}, or raise vocab_size.`;
    yield { field: 'templates', cause: `${outside} is outside the vocabulary.`, fix };
  },
  create(design) {
    const distribution = distributionOf(design);
    const codeOf = (entry: TemplateElement): number => (typeof entry === 'number' ? entry : { RANDOM, PATTERN }[entry]);
    const templates = design.templates.map((entries) => Int32Array.from(entries, codeOf));
    return ({ tokens, marks, length, random }) => {
      const entries = templates[random.below(templates.length)];
      const written = design.template_fit === 'pad' ? Math.min(length, entries.length) : length;
      random.fill(tokens, 0, written, distribution);
      for (let place = 0, step = 0; place < written; place++, step = step + 1 < entries.length ? step + 1 : 0) {
        const entry = entries[step];
        if (entry === RANDOM) continue;
        tokens[place] = entry === PATTERN ? place % design.vocab_size : entry;
        marks[place] = entry === PATTERN ? MARK.position : MARK.fixed;
      }
      tokens.fill(design.pad_token, written, length);
      marks.fill(MARK.padding, written, length);
    };
  },
});

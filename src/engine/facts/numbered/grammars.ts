/** The three grammars of numbered words: the patterns of their statements, and the forms of their probes. */
import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { apportion, shareOf } from '../../random/share';
import type { FactsDesign } from '../settings/schema';

export type WordOrder = 'sro' | 'sor' | 'osr' | 'rso';

/** One way to write a statement, and exactly how many statements are written so. */
export interface GrammarForm {
  readonly pattern: string;
  readonly order: WordOrder;
  readonly statements: number;
}

/** One way to ask for a fact's object. The name is that of the probe file. */
export interface ProbeForm {
  readonly name: string;
  readonly prompt: string;
  readonly answer: string;
}

export interface StatementProbe extends ProbeForm {
  readonly order: WordOrder;
}

export interface Grammar {
  readonly forms: readonly GrammarForm[];
  readonly probeForms: readonly StatementProbe[];
}

/** Whether any statement of the corpus has this word order. */
export function isStated({ forms }: Grammar, order: WordOrder): boolean {
  return forms.some((form) => form.order === order && form.statements > 0);
}

export const QUESTION_FORM: ProbeForm = {
  name: 'default',
  prompt: 'QQ WQ1 RR {r} WQ2 SS {s} WQ3 WQ4 AA',
  answer: 'OO {o}',
};

/** A question in other words, which only an edit teaches. */
export const NEW_QUESTION_FORM: ProbeForm = { ...QUESTION_FORM, prompt: 'QQ FTWQ1 RR {r} FTWQ2 SS {s} FTWQ3 AA' };

/** Object first and subject last. Like the question, it is the same in every grammar. */
export const REVERSE_FORM: ProbeForm = { name: 'reverse', prompt: 'OO {o} WB1 RR {r} WB2 SS', answer: '{s}' };

export function grammarOf(design: FactsDesign, statements: number): Grammar {
  switch (design.phrase_creator) {
    case 'inverted':
      return invertedGrammar(design, statements);
    case 'simplerepeats':
      return repeatsGrammar(design, statements);
    case 'nonsense':
      return nonsenseGrammar(design, statements);
  }
}

interface Variant {
  readonly pattern: string;
  readonly order: WordOrder;
  readonly weight: number;
}

/**
 * Shares statements out among variants by weight. They are taken in a seeded order, so that with fewer statements than
 * variants the rounding does not favour a regular subset of them.
 */
function shareOut(statements: number, variants: readonly Variant[], seed: number): GrammarForm[] {
  const permutation = new Permutation(streamOf(seed, 'order of forms'), variants.length);
  const shuffled = variants.map((_, place) => variants[permutation.at(place)]);
  const weights = shuffled.map(({ weight }) => weight);
  const parts = apportion(statements, weights);
  return shuffled.map(({ pattern, order }, place) => ({ pattern, order, statements: parts[place] }));
}

/** The probe that stops a pattern just before its object. */
function probeFor(order: WordOrder, pattern: string, name: string = order): StatementProbe {
  return { name, order, prompt: pattern.slice(0, pattern.indexOf('{o}')), answer: '{o}' };
}

function triplesOf<Item>(items: readonly Item[]): [Item, Item, Item][] {
  return items.flatMap((a) => items.flatMap((b) => items.map((c): [Item, Item, Item] => [a, b, c])));
}

const FIXED_PATTERNS: Record<WordOrder, string> = {
  sro: 'SS {s} W0 W1 RR {r} W2 OO {o}',
  sor: 'SS {s} W0 OO {o} W3 W4 RR {r}',
  osr: 'OO {o} W5 SS {s} W8 RR {r}',
  rso: 'W9 RR {r} W7 SS {s} W5 OO {o}',
};

function invertedGrammar({ inversion_frac, seed }: FactsDesign, statements: number): Grammar {
  const inverted = shareOf(inversion_frac, statements);
  const plain: GrammarForm = { pattern: FIXED_PATTERNS.sro, order: 'sro', statements: statements - inverted };
  const plainProbe = probeFor('sro', FIXED_PATTERNS.sro);
  if (inverted === 0) return { forms: [plain], probeForms: [plainProbe] };

  const variants = (['sor', 'osr', 'rso'] as const).map((order) => ({
    pattern: FIXED_PATTERNS[order],
    order,
    weight: 1,
  }));
  return {
    forms: [plain, ...shareOut(inverted, variants, seed)],
    probeForms: [plainProbe, probeFor('rso', FIXED_PATTERNS.rso)],
  };
}

/** Each part has its own filler word, 1 to 3 times before it and 0 to 3 times after. */
function repeatsGrammar({ seed }: FactsDesign, statements: number): Grammar {
  const paddings = [1, 2, 3].flatMap((before) => [0, 1, 2, 3].map((after) => ({ before, after })));
  const pad = (part: string, filler: string, { before, after }: (typeof paddings)[number]): string =>
    `${`${filler} `.repeat(before)}${part}${` ${filler}`.repeat(after)}`;

  const variants: Variant[] = [];
  const probeForms: StatementProbe[] = [];
  for (const [s, r, o] of triplesOf(paddings)) {
    const pattern = `${pad('SS {s}', 'WS', s)} ${pad('RR {r}', 'WR', r)} ${pad('OO {o}', 'WO', o)}`;
    variants.push({ pattern, order: 'sro', weight: 1 });
    // Fillers after the object are no part of a prompt, so only one of those four patterns gives a probe.
    if (o.after === 0) {
      probeForms.push(probeFor('sro', pattern, `si${s.before}_sj${s.after}_ri${r.before}_rj${r.after}_oi_${o.before}`));
    }
  }
  return { forms: shareOut(statements, variants, seed), probeForms };
}

/** The chance of 1, 2, 3, 4 and 5 fillers, where each after the first comes with probability 0.4. */
const FILLER_CHANCES = [0.6, 0.24, 0.096, 0.0384, 0.0256];

/** Random fillers before each part, in SRO or RSO order. */
function nonsenseGrammar({ inversion_frac, seed }: FactsDesign, statements: number): Grammar {
  const patternFor = (order: WordOrder, fillers: readonly number[]): string => {
    const parts = order === 'sro' ? ['SS {s}', 'RR {r}', 'OO {o}'] : ['RR {r}', 'SS {s}', 'OO {o}'];
    return parts.map((part, place) => '? '.repeat(fillers[place]) + part).join(' ');
  };
  const variantsFor = (order: WordOrder): Variant[] =>
    triplesOf([1, 2, 3, 4, 5]).map((fillers) => ({
      pattern: patternFor(order, fillers),
      order,
      weight: fillers.reduce((weight, count) => weight * FILLER_CHANCES[count - 1], 1),
    }));

  const inverted = shareOf(inversion_frac, statements);
  return {
    forms: [
      ...shareOut(statements - inverted, variantsFor('sro'), seed),
      ...shareOut(inverted, variantsFor('rso'), seed),
    ],
    probeForms: (['sro', 'rso'] as const).map((order) => probeFor(order, patternFor(order, [2, 2, 2]))),
  };
}

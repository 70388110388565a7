/** Checks one set of values against its generators, and fills in the sizes that follow from them. */
import { formatCount } from '../settings/numbers';
import { InputError, type Problem } from '../settings/problem';
import { defaultsOf, type Values } from '../settings/setting';
import { validate } from '../settings/validate';
import { allowsVariation, generatorsOf, isDerived, isScored, MIXABLE, soleGenerator } from './design-generators';
import { type Generator as RowGenerator, SIZES, VARIATIONS } from './generator';
import { SEQUENCE_LIMITS } from './limits';
import { type SequencesDesign, sequencesSchema } from './schema';

const DEFAULTS = defaultsOf(sequencesSchema);

export type Sizes = Partial<Record<(typeof SIZES)[number], number>>;

export function refuse(problems: Iterable<Problem>): void {
  const all = [...problems];
  if (all.length > 0) throw new InputError(...all);
}

function* generatorProblems(design: SequencesDesign): Generator<Problem> {
  if (design.generator === 'mixture' && generatorsOf(design).length === 0) {
    yield { field: 'mixture', cause: 'No generator has a weight.', fix: `Give one to any of ${MIXABLE.join(', ')}.` };
  }
  for (const field of VARIATIONS) {
    if (allowsVariation(design, field) || design[field] === DEFAULTS[field]) continue;
    const cause =
      field === 'noise_probability' && isScored(design)
        ? 'Noise would destroy answers, or the tokens that they follow from.'
        : 'The task decides this itself.';
    yield { field, cause, fix: `Use ${DEFAULTS[field]}.` };
  }
  for (const generator of generatorsOf(design)) yield* generator.problems?.(design) ?? [];
}

export function sizesNeeded({ derives = {} }: RowGenerator, design: SequencesDesign): Sizes {
  return Object.fromEntries(Object.entries(derives).map(([field, derive]) => [field, derive(design)]));
}

/**
 * The sizes that follow from the generators' settings. A size that the user gave is refused if it is too small, unless
 * it is the usual default, which saved designs spell out without anyone having chosen it. In a mixture, a size that any
 * generator leaves open stays the user's.
 */
function derivedSizes(design: SequencesDesign): Sizes {
  const needs = generatorsOf(design).map((generator) => sizesNeeded(generator, design));
  const sizes: Sizes = {};
  for (const field of SIZES) {
    const needed = Math.max(0, ...needs.map((own) => own[field] ?? 0));
    const cause = `These settings of \`${design.generator}\` need a \`${field}\` of ${formatCount(needed)}.`;
    const limit = field === 'seq_length' ? SEQUENCE_LIMITS.length : SEQUENCE_LIMITS.vocabulary;
    if (needed > limit) refuse([{ field: 'generator', cause, fix: `Lower them to within ${formatCount(limit)}.` }]);
    if (!isDerived(design, field)) {
      if (design[field] < needed) refuse([{ field, cause, fix: 'Raise it, or lower those settings.' }]);
      continue;
    }
    if (design[field] < needed && design[field] !== DEFAULTS[field])
      refuse([{ field, cause, fix: 'Leave it out, or lower those settings.' }]);
    sizes[field] = needed;
  }
  return sizes;
}

function derivedRows(design: SequencesDesign): Partial<SequencesDesign> {
  const rows = soleGenerator(design)?.lists?.(design);
  return rows ? { num_train: rows.train, num_val: rows.val ?? 0, num_test: rows.test ?? 0 } : {};
}

/** Validates the settings. `asked` keeps the sizes that were given, and `design` has the derived ones. */
export function resolve(settings: Values): { asked: SequencesDesign; design: SequencesDesign } {
  const asked: SequencesDesign = validate(sequencesSchema, settings);
  refuse(generatorProblems(asked));
  return { asked, design: { ...asked, ...derivedSizes(asked), ...derivedRows(asked) } };
}

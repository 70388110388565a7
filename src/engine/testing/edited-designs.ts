import fc from 'fast-check';
import { openDesign } from '../design/design';
import { filesOf, problemsOf } from './bundle';
import { oncePerDesign } from './design-cache';
import { editReaderOf } from './edit-reader';
import { caseCount } from './effort';
import { factsDesigns } from './facts-designs';

const rarely = fc.constantFrom(false, false, false, true);
const edits = fc.tuple(
  fc.record({
    finetuning_phrase_creator: fc.constantFrom('remapping', 'remapping', 'qa', 'refusal', 'qa_refusal'),
    add_qa_data_to_finetuning: rarely,
    max_probes: fc.constantFrom(3, 10_000),
    num_reg_data_controls: fc.constantFrom(null, null, 0, 4),
  }),
  fc.oneof(
    {
      weight: 3,
      arbitrary: fc.record({
        num_ft_overrides: fc.integer({ min: 1, max: 7 }),
        num_repeats_per_override: fc.integer({ min: 1, max: 3 }),
        all_same_remapping: rarely,
      }),
    },
    {
      weight: 1,
      arbitrary: fc.record({ single_ft_value: fc.constant(true), single_ft_data_subset_frac: fc.constantFrom(1, 0.5) }),
    },
    {
      weight: 1,
      arbitrary: fc.record({
        forget_subjects_frac: fc.constantFrom(0.05, 0.3),
        write_retain_corpus: fc.constant(true),
      }),
    },
  ),
  fc.record({ relationship: fc.nat(), kind: fc.nat(2), correlated: fc.boolean() }),
);

const editedDesigns = fc
  .tuple(
    factsDesigns.filter(({ subjects }) => subjects < 100),
    edits,
  )
  .map(([design, [common, mode, { relationship, kind, correlated }]]) => {
    const target = !mode.forget_subjects_frac && {
      relationship_ordinal: relationship % design.relationships,
      get_correlated_tuples: correlated && design.correlated_pair && kind < 2,
      remap_subject_nested_object_edges: design.num_nested_objects > 0 && kind === 1,
      remap_object_nested_object_edges: design.num_nested_objects > 0 && kind === 2,
    };
    return { ...design, edits: [{ ...common, ...mode, ...target }] };
  })
  .filter((design) => problemsOf(() => openDesign(design)).length === 0)
  .map((design) => openDesign(design).design);

const readBack = oncePerDesign((design) => ({ design, edit: design.edits[0], ...editReaderOf(filesOf(design)) }));

export function forAnyEdit(check) {
  fc.assert(
    fc.property(editedDesigns, (design) => void check(readBack(design))),
    { numRuns: caseCount(200) },
  );
}

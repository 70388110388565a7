import type { Edit } from '../facts/edit-schema';
import { NONE } from '../facts/graph';
import { type Fact, type FactKind, OBJECT_NESTED, SUBJECT_NESTED, SUBJECT_OBJECT } from '../facts/phrasing';
import type { World } from '../facts/world';
import { type Stream, streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';

export type Mode = 'change' | 'forget relationship' | 'forget subjects';

/** One edit's view of a dataset: the kind of fact that it is about, and random walks over those facts. */
export class Scope {
  readonly mode: Mode;
  readonly kind: FactKind;
  readonly relationship: number;
  readonly refuses: boolean;

  constructor(
    readonly world: World,
    readonly edit: Edit,
  ) {
    this.mode = modeOf(edit);
    const nestedKind = edit.remap_subject_nested_object_edges ? SUBJECT_NESTED : OBJECT_NESTED;
    const isNested = edit.remap_subject_nested_object_edges || edit.remap_object_nested_object_edges;
    this.kind = isNested && this.mode !== 'forget subjects' ? nestedKind : SUBJECT_OBJECT;
    this.relationship = this.mode === 'forget subjects' ? 0 : edit.relationship_ordinal;
    this.refuses = edit.finetuning_phrase_creator.endsWith('refusal');
  }

  /** The form, the repeats and the controls are no part of the name, so that changing them keeps the edited facts. */
  stream(purpose: string): Stream {
    const { edit, world } = this;
    return streamOf(
      edit.seed ?? world.design.seed,
      `edit ${this.kind} ${this.relationship} ${edit.suffix ?? ''}: ${purpose}`,
    );
  }

  /** What the corpus says, or undefined where it says nothing: an empty cell, or a held-out nested fact. */
  stated(kind: FactKind, head: number, relationship: number): Fact | undefined {
    const { design, graph, groups } = this.world;
    if (kind !== SUBJECT_OBJECT && design.num_nested_objects === 0) return undefined;
    if (kind === SUBJECT_NESTED && groups.isHeldOut(head)) return undefined;
    const object = kind === OBJECT_NESTED ? head : graph.objectOf(head, relationship);
    const tail = kind === SUBJECT_OBJECT ? object : graph.nestedOf(object, relationship);
    return tail === NONE ? undefined : { kind, head, relationship, tail };
  }

  /** The stated facts of a kind and of some relationships, in a seeded order. */
  *walk(purpose: string, kind = this.kind, relationships: readonly number[] = [this.relationship]): Generator<Fact> {
    const { objects, subjects } = this.world.design;
    const order = new Permutation(
      this.stream(purpose),
      (kind === OBJECT_NESTED ? objects : subjects) * relationships.length,
    );
    for (let place = 0; place < order.size; place++) {
      const drawn = order.at(place);
      const fact = this.stated(
        kind,
        Math.floor(drawn / relationships.length),
        relationships[drawn % relationships.length],
      );
      if (fact) yield fact;
    }
  }

  allRelationships(): number[] {
    return Array.from({ length: this.world.design.relationships }, (_, relationship) => relationship);
  }

  isBinarized(kind: FactKind, relationship: number): boolean {
    const { correlated_pair, binarize_first_correlated } = this.world.design;
    return kind === SUBJECT_OBJECT && relationship === 0 && correlated_pair && binarize_first_correlated;
  }

  /** How many tails such a fact can have. */
  tailCount(kind = this.kind, relationship = this.relationship): number {
    const { num_nested_objects, objects, stored_graph } = this.world.design;
    if (kind !== SUBJECT_OBJECT) return num_nested_objects;
    return this.isBinarized(kind, relationship) ? 2 : (stored_graph?.labels?.objects[relationship].length ?? objects);
  }

  pairMatches(subject: number): boolean {
    const { design, graph } = this.world;
    return design.correlated_pair && graph.objectOf(subject, 0) === graph.objectOf(subject, 1);
  }
}

export function modeOf(edit: Edit): Mode {
  if (edit.forget_subjects_frac > 0) return 'forget subjects';
  return edit.single_ft_value ? 'forget relationship' : 'change';
}

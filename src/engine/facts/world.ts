import { type Counts, countsOf } from './counts';
import { type Gaps, gapsOf } from './gaps';
import { type Grammar, grammarOf } from './grammars';
import { type Graph, graphOf } from './graph';
import { type Fact, type FactKind, OBJECT_NESTED, SUBJECT_NESTED, SUBJECT_OBJECT } from './phrasing';
import type { FactsDesign } from './schema';
import { SubjectGroups } from './subject-groups';
import { type Vocabulary, vocabularyOf } from './vocabulary';

/** What a design says is true, and the language that it is said in. The corpus and the probes are both read off it. */
export interface World {
  readonly design: FactsDesign;
  readonly counts: Counts;
  readonly graph: Graph;
  readonly groups: SubjectGroups;
  /** Only for a table with empty cells. */
  readonly gaps?: Gaps;
  readonly vocabulary: Vocabulary;
  readonly grammar: Grammar;
}

export function worldOf(design: FactsDesign): World {
  const counts = countsOf(design);
  const graph = graphOf(design, counts);
  const groups = new SubjectGroups(design, counts);
  return {
    design,
    counts,
    graph,
    groups,
    gaps: gapsOf(design, counts, graph, groups),
    vocabulary: vocabularyOf(design),
    grammar: grammarOf(design, counts.statements),
  };
}

/** Overwrites `fact` with what the graph says of a subject. Nested facts follow the majority object. */
export function readSubjectFact(graph: Graph, fact: Fact, kind: FactKind, subject: number, relationship: number): void {
  const object = graph.objectOf(subject, relationship);
  fact.kind = kind;
  fact.head = subject;
  fact.relationship = relationship;
  fact.tail = kind === SUBJECT_NESTED ? graph.nestedOf(object, relationship) : object;
}

/** Overwrites `fact` with the n-th object-to-nested fact. */
export function readObjectFact({ graph, design }: World, fact: Fact, n: number): void {
  const linked = graph.linkedObject(n);
  fact.kind = OBJECT_NESTED;
  fact.relationship = (linked / design.objects) | 0;
  fact.head = linked - fact.relationship * design.objects;
  fact.tail = graph.nestedOf(fact.head, fact.relationship);
}

/** Overwrites `fact` with the subject-to-object fact of a cell, which is subject × relationships + relationship. */
export function readCell({ graph, design }: World, fact: Fact, cell: number): void {
  const subject = (cell / design.relationships) | 0;
  readSubjectFact(graph, fact, SUBJECT_OBJECT, subject, cell - subject * design.relationships);
}

/** A design's graph together with the plan of its corpus: what is stated, and how often, in any language. */
import { type CorpusPlan, corpusPlanOf } from './exposure/corpus-plan';
import type { AskedFirst } from './exposure/fact-table';
import { type Fact, type FactKind, OBJECT_NESTED, SUBJECT_NESTED } from './graph/fact';
import { type Graph, graphOf } from './graph/graph';
import type { FactsDesign } from './settings/schema';

export interface StatedGraph extends CorpusPlan {
  readonly design: FactsDesign;
  readonly graph: Graph;
  readonly askedFirst: AskedFirst;
}

export function statedGraphOf(design: FactsDesign): StatedGraph {
  const plan = corpusPlanOf(design);
  return { ...plan, design, graph: graphOf(design, plan.counts), askedFirst: plan.table.askedFirst(plan.groups) };
}

/** Overwrites `fact` with the n-th object-to-nested fact. */
export function readObjectFact({ graph, design }: StatedGraph, fact: Fact, n: number): void {
  const linked = graph.linkedObject(n);
  fact.kind = OBJECT_NESTED;
  fact.relationship = (linked / design.objects) | 0;
  fact.head = linked - fact.relationship * design.objects;
  fact.tail = graph.nestedOf(fact.head, fact.relationship);
}

/** Overwrites `fact` with what the graph says of a cell of the fact table. Nested facts follow the majority object. */
export function readCell({ graph, design }: StatedGraph, fact: Fact, kind: FactKind, cell: number): void {
  const subject = (cell / design.relationships) | 0;
  const relationship = (cell - subject * design.relationships) | 0;
  const object = graph.objectOf(subject, relationship);
  fact.kind = kind;
  fact.head = subject;
  fact.relationship = relationship;
  fact.tail = kind === SUBJECT_NESTED ? graph.nestedOf(object, relationship) : object;
}

/** Puts together a design's graph, its corpus plan and its words, from which all its files are written. */
import { type CorpusPlan, corpusPlanOf } from './exposure/corpus-plan';
import type { AskedFirst } from './exposure/fact-table';
import { type Fact, type FactKind, OBJECT_NESTED, SUBJECT_NESTED } from './graph/fact';
import { type Graph, graphOf } from './graph/graph';
import { type Grammar, grammarOf } from './language/grammars';
import { type Vocabulary, vocabularyOf } from './language/vocabulary';
import type { FactsDesign } from './settings/schema';

/** What a design says is true, and the language that it is said in. The corpus and the probes are both read off it. */
export interface World extends CorpusPlan {
  readonly design: FactsDesign;
  readonly graph: Graph;
  readonly askedFirst: AskedFirst;
  readonly vocabulary: Vocabulary;
  readonly grammar: Grammar;
}

export function worldOf(design: FactsDesign): World {
  const corpusPlan = corpusPlanOf(design);
  return {
    ...corpusPlan,
    design,
    graph: graphOf(design, corpusPlan.counts),
    askedFirst: corpusPlan.table.askedFirst(corpusPlan.groups),
    vocabulary: vocabularyOf(design),
    grammar: grammarOf(design, corpusPlan.counts.statements),
  };
}

/** Overwrites `fact` with the n-th object-to-nested fact. */
export function readObjectFact({ graph, design }: World, fact: Fact, n: number): void {
  const linked = graph.linkedObject(n);
  fact.kind = OBJECT_NESTED;
  fact.relationship = (linked / design.objects) | 0;
  fact.head = linked - fact.relationship * design.objects;
  fact.tail = graph.nestedOf(fact.head, fact.relationship);
}

/** Overwrites `fact` with what the graph says of a cell of the fact table. Nested facts follow the majority object. */
export function readCell({ graph, design }: World, fact: Fact, kind: FactKind, cell: number): void {
  const subject = (cell / design.relationships) | 0;
  const relationship = (cell - subject * design.relationships) | 0;
  const object = graph.objectOf(subject, relationship);
  fact.kind = kind;
  fact.head = subject;
  fact.relationship = relationship;
  fact.tail = kind === SUBJECT_NESTED ? graph.nestedOf(object, relationship) : object;
}

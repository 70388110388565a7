/** Reads a design's facts and sentences as plain objects, with names. */
import type { FactsDataset } from '../engine/facts/dataset';
import { type Fact, NONE, OBJECT_NESTED, SUBJECT_OBJECT } from '../engine/facts/graph/fact';
import { minorityObjectOrNone } from '../engine/facts/graph/graph';
import { END_OF_TEXT_SPELLING } from '../engine/facts/language/language';
import { namesOf } from '../engine/facts/language/names';
import { InputError } from '../engine/settings/problem';
import { type DesignContents, sweepHasNoRows } from './loaded-design';
import { boundsOf, plainListOf } from './rows';
import type { Entity, GraphFact, RowRange, Sentence } from './types';

const SENTENCES_AT_ONCE = 1024;

function factsIn({ design, facts }: DesignContents): FactsDataset {
  if (facts) return facts;
  if (design.kind === 'facts') throw sweepHasNoRows();
  throw new InputError({ cause: 'A design of sequences has no facts or sentences.', fix: 'Use readRows.' });
}

function entitiesOf({ design }: FactsDataset) {
  const names = namesOf(design, false);
  const entity = (index: number, name: string): Entity => ({ index, name: names.areNamed ? name : String(index) });
  return {
    subject: (index: number) => entity(index, names.subject(index)),
    relationship: (index: number) => entity(index, names.relationship(index)),
    object: (index: number, relationship: number) => entity(index, names.object(index, relationship)),
    nested: (index: number, relationship: number) => entity(index, names.nested(index, relationship)),
  };
}

function* graphFacts(dataset: FactsDataset): Generator<GraphFact> {
  const { design, graph, table } = dataset;
  const named = entitiesOf(dataset);
  for (let place = 0; place < table.all.size; place++) {
    const cell = table.all.at(place);
    const [subject, relationship] = [Math.floor(cell / design.relationships), cell % design.relationships];
    const object = graph.objectOf(subject, relationship);
    const minority = minorityObjectOrNone(graph, subject, relationship);
    const nested = design.num_nested_objects > 0 ? graph.nestedOf(object, relationship) : NONE;
    yield {
      subject: named.subject(subject),
      relationship: named.relationship(relationship),
      object: named.object(object, relationship),
      ...(minority !== NONE && { minorityObject: named.object(minority, relationship) }),
      ...(nested !== NONE && { nestedObject: named.nested(nested, relationship) }),
    };
  }
}

function* corpusSentences(dataset: FactsDataset, from: number, to: number): Generator<Sentence> {
  const { corpus, language } = dataset;
  const named = entitiesOf(dataset);
  const partsOf = ({ kind, head, relationship, tail }: Fact) => ({
    ...(kind === OBJECT_NESTED ? { object: named.object(head, relationship) } : { subject: named.subject(head) }),
    relationship: named.relationship(relationship),
    ...(kind === SUBJECT_OBJECT
      ? { object: named.object(tail, relationship) }
      : { nestedObject: named.nested(tail, relationship) }),
  });
  const [tokens, bytes] = [new Int32Array(language.maxTokens), new Uint8Array(language.maxBytes)];
  const [view, decoder] = [new DataView(bytes.buffer), new TextDecoder()];

  for (let first = from; first < to; first += SENTENCES_AT_ONCE) {
    const sentences: Sentence[] = [];
    corpus.visit(first, Math.min(SENTENCES_AT_ONCE, to - first), (fact, id, follows) => {
      const printed = decoder.decode(bytes.subarray(0, corpus.phrasing.print(view, 0, fact, id, follows)));
      sentences.push({
        index: first + sentences.length,
        type: corpus.sentences.typeOf(id),
        text: printed.slice(0, -END_OF_TEXT_SPELLING.length).trimStart(),
        tokens: plainListOf(tokens.subarray(0, corpus.phrasing.write(tokens, 0, fact, id, follows))),
        ...partsOf(fact),
      });
    });
    yield* sentences;
  }
}

export function factsOf(contents: DesignContents): Iterable<GraphFact> {
  const dataset = factsIn(contents);
  return { [Symbol.iterator]: () => graphFacts(dataset) };
}

export function sentencesOf(contents: DesignContents, range: RowRange): Iterable<Sentence> {
  const dataset = factsIn(contents);
  const [from, to] = boundsOf(range, dataset.counts.sentences);
  return { [Symbol.iterator]: () => corpusSentences(dataset, from, to) };
}

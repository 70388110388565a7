/** Single records of a facts dataset, in the shape that the page shows them in. */
import { shardPath } from '../facts/corpus';
import type { FactsDataset } from '../facts/dataset';
import { minorityObjectOrNone, NONE } from '../facts/graph';
import { type Fact, factWordsOf, MAX_SENTENCE_TOKENS, OBJECT_NESTED, SUBJECT_OBJECT } from '../facts/phrasing';
import { QUESTION } from '../facts/sentences';
import { HEAD_GAP, RELATIONSHIP_GAP, TAIL_GAP, type Template } from '../facts/template';
import { type Role, spell, type Vocabulary } from '../facts/vocabulary';
import type { World } from '../facts/world';
import { indexesUpTo } from './chart';

export interface Word {
  readonly role: Role;
  readonly text: string;
  readonly tokens: readonly number[];
  /** What it means, such as `subject 12`. Grammar words have none. */
  readonly gloss?: string;
}

export interface SampleSentence {
  readonly row: number;
  readonly file: string;
  readonly words: readonly Word[];
  /** What sets it apart from a plain statement. */
  readonly tags: readonly string[];
}

const RELATIONSHIP_GLOSSES = ['relationship', 'nested relationship', 'object relationship'];

/** Cuts the tokens of a sentence into words, along the template that they came from. */
function wordsOf(vocabulary: Vocabulary, template: Template, fact: Fact, tokens: Int32Array): Word[] {
  const { head, relationship, tail } = factWordsOf(vocabulary)[fact.kind];
  const entities = new Map([
    [HEAD_GAP, { range: head, gloss: `${fact.kind === OBJECT_NESTED ? 'object' : 'subject'} ${fact.head}` }],
    [RELATIONSHIP_GAP, { range: relationship, gloss: `${RELATIONSHIP_GLOSSES[fact.kind]} ${fact.relationship}` }],
    [TAIL_GAP, { range: tail, gloss: `${fact.kind === SUBJECT_OBJECT ? 'object' : 'nested object'} ${fact.tail}` }],
  ]);
  let end = 0;
  return Array.from(template, (entry) => {
    const entity = entities.get(entry);
    const start = end;
    end += entity?.range.tokensPerWord ?? 1;
    const ids = Array.from(tokens.subarray(start, end));
    const text = ids.map((token) => spell(vocabulary, token)).join('');
    return { role: entity?.range.role ?? 'grammar', text, tokens: ids, gloss: entity?.gloss };
  });
}

export function sampleSentences(dataset: FactsDataset, firstRow: number, count: number): SampleSentence[] {
  const { corpus, counts, grammar, graph, vocabulary } = dataset;
  const first = Math.max(0, Math.min(firstRow, counts.sentences - 1));
  const tokens = new Int32Array(MAX_SENTENCE_TOKENS);
  return corpus.describe(first, Math.min(count, counts.sentences - first)).map(({ fact, form }, offset) => {
    const row = first + offset;
    corpus.fill(tokens, row, 1);
    const template = form === QUESTION ? corpus.questionTemplate : corpus.statementTemplates[form];
    const tags = [
      form === QUESTION && 'question',
      form !== QUESTION && grammar.forms[form].order !== 'sro' && grammar.forms[form].order.toUpperCase(),
      fact.kind === SUBJECT_OBJECT && fact.tail !== graph.objectOf(fact.head, fact.relationship) && 'minority',
    ];
    return {
      row,
      file: shardPath(corpus.shardOf(row)),
      words: wordsOf(vocabulary, template, fact, tokens),
      tags: tags.filter((tag) => tag !== false),
    };
  });
}

export interface SubjectFact {
  readonly relationship: number;
  readonly object: number;
  readonly minority: number | null;
  readonly nested: number | null;
}

export interface SubjectRow {
  readonly subject: number;
  readonly facts: readonly SubjectFact[];
  readonly asked: boolean;
  readonly heldOut: boolean;
}

export const MAX_TABLE_RELATIONSHIPS = 40;

export function subjectRows({ design, graph, groups }: World, firstSubject: number, count: number): SubjectRow[] {
  const first = Math.max(0, Math.min(firstSubject, design.subjects - 1));
  const nested = design.num_nested_objects > 0;
  return indexesUpTo(Math.min(count, design.subjects - first)).map((offset) => {
    const subject = first + offset;
    const facts = indexesUpTo(Math.min(design.relationships, MAX_TABLE_RELATIONSHIPS)).map((relationship) => {
      const object = graph.objectOf(subject, relationship);
      const minority = minorityObjectOrNone(graph, subject, relationship);
      return {
        relationship,
        object,
        minority: minority === NONE ? null : minority,
        nested: nested ? graph.nestedOf(object, relationship) : null,
      };
    });
    return { subject, facts, asked: groups.isAsked(subject), heldOut: groups.isHeldOut(subject) };
  });
}

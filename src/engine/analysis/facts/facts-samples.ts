/** Single sentences and subjects of a facts dataset, in the form in which the page shows them. */

import { shardPath } from '../../facts/corpus/corpus';
import { QUESTION, REVERSAL } from '../../facts/corpus/sentences';
import type { FactsDataset } from '../../facts/dataset';
import { isEven } from '../../facts/exposure/exposure';
import { type Fact, NONE, OBJECT_NESTED, SUBJECT_OBJECT } from '../../facts/graph/fact';
import { minorityObjectOrNone } from '../../facts/graph/graph';
import { namesOf } from '../../facts/language/names';
import { factWordsOf, MAX_SENTENCE_TOKENS } from '../../facts/language/phrasing';
import { HEAD_GAP, RELATIONSHIP_GAP, TAIL_GAP, type Template } from '../../facts/language/template';
import { type Role, spell } from '../../facts/language/vocabulary';
import { OTHERS } from '../../facts/settings/cohorts';
import type { World } from '../../facts/world';
import { countOf } from '../../settings/numbers';
import { indexesUpTo } from '../charts/bins';

export interface Word {
  readonly role: Role;
  readonly text: string;
  readonly tokens: readonly number[];
  /** What the word stands for, such as `subject 12`. Grammar words have no gloss. */
  readonly gloss?: string;
}

export interface SampleSentence {
  readonly row: number;
  readonly file: string;
  readonly words: readonly Word[];
  /** What sets the sentence apart from a plain statement, such as `question` or `reversed`. */
  readonly tags: readonly string[];
}

const RELATIONSHIP_PREFIXES = ['', 'nested ', 'object '];

/** Cuts the tokens of a sentence into words, along the template that they came from. */
export function wordsOf({ design, vocabulary }: World, template: Template, fact: Fact, tokens: Int32Array): Word[] {
  const { head, relationship, tail } = factWordsOf(vocabulary)[fact.kind];
  const names = namesOf(design, true);
  const headGloss = fact.kind === OBJECT_NESTED ? names.object(fact.head, fact.relationship) : names.subject(fact.head);
  const tailGloss =
    fact.kind === SUBJECT_OBJECT ? names.object(fact.tail, fact.relationship) : `nested object ${fact.tail}`;
  const entities = new Map([
    [HEAD_GAP, { range: head, gloss: headGloss }],
    [
      RELATIONSHIP_GAP,
      { range: relationship, gloss: RELATIONSHIP_PREFIXES[fact.kind] + names.relationship(fact.relationship) },
    ],
    [TAIL_GAP, { range: tail, gloss: tailGloss }],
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
  const { corpus, counts, grammar, graph } = dataset;
  const first = Math.max(0, Math.min(firstRow, counts.sentences - 1));
  const tokens = new Int32Array(MAX_SENTENCE_TOKENS);
  return corpus.describe(first, Math.min(count, counts.sentences - first)).map(({ fact, form }, offset) => {
    const row = first + offset;
    corpus.fill(tokens, row, 1);
    const template = corpus.templateOf(form);
    const tags = [
      form === QUESTION && 'question',
      form === REVERSAL && 'reversed',
      form >= 0 && grammar.forms[form].order !== 'sro' && grammar.forms[form].order.toUpperCase(),
      fact.kind === SUBJECT_OBJECT && fact.tail !== graph.objectOf(fact.head, fact.relationship) && 'minority',
    ];
    return {
      row,
      file: shardPath(corpus.shardOf(row)),
      words: wordsOf(dataset, template, fact, tokens),
      tags: tags.filter((tag) => tag !== false),
    };
  });
}

/** One fact of a subject. Its names are the labels of the user's table, or else bare indexes. */
export interface SubjectFact {
  readonly relationship: number;
  readonly relationshipName: string;
  /** The object's name, or null if the user's table has an empty cell here. */
  readonly object: string | null;
  readonly minority: number | null;
  readonly nested: number | null;
}

export interface SubjectRow {
  readonly subject: number;
  readonly name: string;
  readonly isLabelled: boolean;
  readonly facts: readonly SubjectFact[];
  /**
   * The number of facts that the subject has, given only for a sparse graph. There, `facts` lists the subject's own
   * facts, so the relationships differ from row to row.
   */
  readonly ownFacts?: number;
  /** What sets the subject apart from others, such as its cohort. */
  readonly notes: readonly string[];
}

const MAX_TABLE_RELATIONSHIPS = 40;

function notesOn({ design, exposure, groups }: World, subject: number): string[] {
  const cohort = exposure.cohortOf(subject);
  const notes = [
    cohort !== OTHERS && cohort,
    !isEven(design) && countOf(exposure.repeatsOf(subject), 'repeat'),
    groups.isReversed(subject) && 'reversed',
    groups.isAsked(subject) && 'in questions',
    groups.isHeldOut(subject) && 'nested facts held out',
  ];
  return notes.filter((note) => note !== false);
}

/**
 * Rows for `count` consecutive subjects. Each shows the first relationships (in a sparse graph, the first that the
 * subject has), and also the relationship `including`.
 */
export function subjectRows(world: World, firstSubject: number, count: number, including?: number): SubjectRow[] {
  const { design, graph, table } = world;
  const first = Math.max(0, Math.min(firstSubject, design.subjects - 1));
  const names = namesOf(design, false);
  const isSparse = !table.isFull && design.relationships > MAX_TABLE_RELATIONSHIPS;
  return indexesUpTo(Math.min(count, design.subjects - first)).map((offset) => {
    const subject = first + offset;
    const cells = isSparse ? table.rowsOf({ size: 1, at: () => subject }) : undefined;
    const shown = indexesUpTo(Math.min(cells?.size ?? design.relationships, MAX_TABLE_RELATIONSHIPS)).map((place) =>
      cells ? cells.at(place) % design.relationships : place,
    );
    const facts = [...new Set([...shown, including ?? shown[0]])].map((relationship) => {
      const object = graph.objectOf(subject, relationship);
      const minority = minorityObjectOrNone(graph, subject, relationship);
      return {
        relationship,
        relationshipName: names.relationship(relationship),
        object: object === NONE ? null : names.object(object, relationship),
        minority: minority === NONE ? null : minority,
        nested: design.num_nested_objects > 0 ? graph.nestedOf(object, relationship) : null,
      };
    });
    const isLabelled = Boolean(design.stored_graph?.labels);
    return {
      subject,
      name: names.subject(subject),
      isLabelled,
      facts,
      ownFacts: cells?.size,
      notes: notesOn(world, subject),
    };
  });
}

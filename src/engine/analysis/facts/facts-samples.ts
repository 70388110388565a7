/** Single sentences and subjects of a facts dataset, in the form in which the page shows them. */

import { type CorpusRow, shardPath } from '../../facts/corpus/corpus';
import type { FactsDataset } from '../../facts/dataset';
import { isEven } from '../../facts/exposure/exposure';
import { type Fact, NONE, SUBJECT_OBJECT } from '../../facts/graph/fact';
import { minorityObjectOrNone } from '../../facts/graph/graph';
import type { PhrasedWord, Role } from '../../facts/language/language';
import { headName, namesOf, relationshipOfFact, tailName } from '../../facts/language/names';
import { OTHERS } from '../../facts/settings/cohorts';
import type { World } from '../../facts/world';
import { countOf } from '../../settings/numbers';
import { indexesUpTo } from '../charts/bins';
import { PRESENTATIONS, shownRefusal } from './presentation';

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
  /** Whether the sentence is of the same biography as the one before it. */
  readonly continues: boolean;
  readonly fact: Fact;
}

/** The words of a sentence about a fact, each with what it stands for. A name that is its own meaning has no gloss. */
export function glossed({ design }: World, fact: Fact, words: readonly PhrasedWord[]): Word[] {
  const names = namesOf(design, true);
  const glosses = {
    head: () => headName(names, fact),
    relationship: () => relationshipOfFact(names, fact),
    tail: () => tailName(names, fact),
  };
  return words.map(({ role, text, tokens, part }) => {
    if (part === 'tail' && fact.tail === NONE) return { role, tokens, text: shownRefusal(design, text) };
    const gloss = part && glosses[part]();
    return { role, text, tokens, gloss: gloss === text.trim() ? undefined : gloss };
  });
}

/** What tells a row's biography from those beside it. A row that belongs to no biography has none. */
function biographyOf({ corpus, design }: FactsDataset, { id, fact }: CorpusRow): string | undefined {
  const repeat = design.shuffle ? NONE : corpus.sentences.biographyRepeatOf(id, fact);
  return repeat === NONE ? undefined : `${fact.head} ${repeat}`;
}

export function sampleSentences(dataset: FactsDataset, firstRow: number, count: number): SampleSentence[] {
  const { corpus, counts, language, graph } = dataset;
  const first = Math.max(0, Math.min(firstRow, counts.sentences - 1));
  const rows = corpus.describe(first, Math.min(count, counts.sentences - first));
  const biographies = rows.map((row) => biographyOf(dataset, row));
  return rows.map(({ id, fact, type }, offset) => {
    const row = first + offset;
    const tags = [
      type === 'question' && 'question',
      type === 'reversal' && 'reversed',
      language.corpus.inversionOf(id),
      fact.kind === SUBJECT_OBJECT && fact.tail !== graph.objectOf(fact.head, fact.relationship) && 'minority',
    ];
    return {
      row,
      file: shardPath(corpus.shardOf(row)),
      words: glossed(dataset, fact, corpus.wordsAt(row)),
      tags: tags.filter((tag) => typeof tag === 'string'),
      fact,
      continues: biographies[offset] !== undefined && biographies[offset] === biographies[offset - 1],
    };
  });
}

/** One fact of a subject. Where things have no names of their own, its names are bare indexes. */
export interface SubjectFact {
  readonly relationship: number;
  readonly relationshipName: string;
  /** The object's name, or null if the user's table has an empty cell here. */
  readonly object: string | null;
  readonly minority: string | null;
  readonly nested: string | null;
}

export interface SubjectRow {
  readonly subject: number;
  readonly name: string;
  readonly areNamed: boolean;
  /** The most characters of a name in a drawing, if it is not the usual number. */
  readonly nameLength?: number;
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
        minority: minority === NONE ? null : names.object(minority, relationship),
        nested: design.num_nested_objects > 0 ? names.nested(graph.nestedOf(object, relationship), relationship) : null,
      };
    });
    return {
      subject,
      name: names.subject(subject),
      areNamed: names.areNamed,
      nameLength: PRESENTATIONS[design.language].nameLength,
      facts,
      ownFacts: cells?.size,
      notes: notesOn(world, subject),
    };
  });
}

/**
 * Makes the tables from which a kernel prints many sentences at once: the tokens of each fact, and the steps of each
 * template. That is several times quicker than printing them one by one, which tests hold it equal to.
 */
import { FACT_COLUMN, FIRST_FILLER, RECORD_BYTES, sentencePrinter } from '../../kernels/sentences';
import { oncePer } from '../../settings/once-per';
import { blankFact, OBJECT_NESTED } from '../graph/fact';
import type { BulkPrinter, PlacedFacts } from '../language/language';
import type { Fillers } from './fillers';
import type { SentenceForms } from './sentence-forms';
import { FILLER_GAP, HEAD_GAP, RELATIONSHIP_GAP, type Template } from './template';
import { type FactWords, factWordsOf, spell, type Vocabulary } from './vocabulary';

/** Past these, the tables would leave the processor's cache, and memory would no longer be flat. */
const [MAX_FACTS, MAX_VOCABULARY] = [250_000, 50_000];
const LONGEST_TEXT = RECORD_BYTES - 1;

function recordsOf(texts: readonly string[]): Uint8Array {
  const padded = texts.map((text) => text.padEnd(LONGEST_TEXT) + String.fromCharCode(text.length));
  return new TextEncoder().encode(padded.join(''));
}

/** What all printers of a vocabulary share: the text of each token, and the table of tokens for each set of facts. */
const tablesOf = oncePer((vocabulary: Vocabulary) => ({
  tokenRecords: recordsOf(Array.from({ length: vocabulary.size }, (_, token) => spell(vocabulary, token))),
  factRowsOf: oncePer(({ count, read }: PlacedFacts): Int32Array => {
    const [rows, fact, wordsByKind] = [new Int32Array(count * FACT_COLUMN.count), blankFact(), factWordsOf(vocabulary)];
    for (let place = 0, row = 0; place < count; place++, row += FACT_COLUMN.count) {
      read(place, fact);
      const { head, relationship, tail } = wordsByKind[fact.kind];
      rows[row + FACT_COLUMN.kind] = fact.kind;
      head.write(rows, row + FACT_COLUMN.head, fact.head, fact.kind === OBJECT_NESTED ? fact.relationship : 0);
      relationship.write(rows, row + FACT_COLUMN.relationship, fact.relationship, 0);
      tail.write(rows, row + FACT_COLUMN.tail, fact.tail, fact.relationship);
    }
    return rows;
  }),
}));

/** The fixed text between two gaps becomes one step, or several if it is long. `idOf` gives such a text its ID. */
function stepsOf(entries: readonly (number | string)[], words: FactWords, idOf: (text: string) => number): number[] {
  const steps: number[] = [];
  let text = '';
  const endText = (): void => {
    for (; text !== ''; text = text.slice(LONGEST_TEXT)) steps.push(idOf(text.slice(0, LONGEST_TEXT)));
  };
  for (const [place, entry] of entries.entries()) {
    if (typeof entry === 'string') {
      text += entry;
      continue;
    }
    endText();
    const part = entry === HEAD_GAP ? 'head' : entry === RELATIONSHIP_GAP ? 'relationship' : 'tail';
    if (entry === FILLER_GAP) steps.push(FIRST_FILLER - place);
    else for (let token = 0; token < words[part].tokensPerWord; token++) steps.push(-FACT_COLUMN[part] - token);
  }
  endText();
  return steps;
}

export interface Wording {
  readonly vocabulary: Vocabulary;
  readonly templates: readonly Template[];
  readonly fillers: Fillers;
  /** It chooses a template for each statement. Without it, there is only one template. */
  readonly forms?: SentenceForms;
}

/** The facts must all have a tail, and the IDs must be those of statements. */
export function bulkPrinter(
  { vocabulary, templates, fillers, forms }: Wording,
  facts: PlacedFacts,
  ending: string,
): BulkPrinter | undefined {
  if (facts.count > MAX_FACTS || vocabulary.size > MAX_VOCABULARY) return undefined;
  const { tokenRecords, factRowsOf } = tablesOf(vocabulary);
  const fixedTexts = new Map<string, number>();
  const idOf = (text: string): number => {
    if (!fixedTexts.has(text)) fixedTexts.set(text, vocabulary.size + fixedTexts.size);
    return fixedTexts.get(text) as number;
  };
  const wordsByKind = factWordsOf(vocabulary);
  const lists = templates.flatMap((template) => {
    const entries = [...Array.from(template, (entry) => (entry >= 0 ? spell(vocabulary, entry) : entry)), ending];
    return wordsByKind.map((words) => stepsOf(entries, words, idOf));
  });
  const print = sentencePrinter({
    tokenRecords,
    records: recordsOf([...fixedTexts.keys()]),
    lists,
    facts: factRowsOf(facts),
    fillers: fillers.draws(templates.some((template) => template.includes(FILLER_GAP))),
  });
  return (bytes, places, ids) => print(bytes, { places, forms: forms?.indexesOf(ids), ids });
}

/**
 * Parses the text of a facts corpus into rows. Each sentence ends with the end-of-text token. A numbered word is its
 * token ID, and an English word has the one that its bundle's tokenizer gives it.
 */

import { wordsIn } from '../facts/english/words';
import { END_OF_TEXT } from '../facts/language/language';
import { FIXED_SPELLINGS } from '../facts/numbered/vocabulary';
import { byteText } from '../reading/decode';
import { problemAt } from '../reading/reading';
import type { Batch } from '../rows/batch';
import { quote } from '../settings/message-text';
import { checkedId, type RowParser } from './row-parser';

const END = FIXED_SPELLINGS[END_OF_TEXT];
const FIXED = new Map(FIXED_SPELLINGS.map((spelling, token) => [spelling.trim(), token]));
const WORD = /<\|\w+\|>|\.|[^\s.<]+|</g;

/** The token ID of each English word. */
export type WordIds = ReadonlyMap<string, unknown>;

export const isCorpus = (head: string): boolean => /^( (\d{4,}|[A-Z]{2})|\.)+<\|endoftext\|>/.test(head);

/** A corpus in any language is one line of sentences. */
export const hasSentences = (head: string): boolean => head.includes(END) && !/[\r\n]/.test(head);

export class CorpusRows implements RowParser {
  /** The number of the current sentence, since a corpus has no lines. */
  line = 1;

  constructor(private readonly wordIds?: WordIds) {}

  parse(bytes: Uint8Array, isLast: boolean, batch: Batch): number {
    const text = byteText(bytes);
    const length = text.includes(END) ? text.lastIndexOf(END) + END.length : 0;
    const sentences = new TextDecoder().decode(bytes.subarray(0, length)).split(END).slice(0, -1);
    for (const sentence of sentences) {
      batch.addRow([...this.idsOf(sentence), END_OF_TEXT]);
      this.line++;
    }
    if (isLast && text.slice(length).trim() !== '')
      throw problemAt('Row', this.line, 'the last sentence is cut short', 'Copy the file again.');
    return length;
  }

  private idsOf(sentence: string): number[] {
    const { wordIds, line } = this;
    if (wordIds) {
      return wordsIn(sentence).map((word) => {
        if (wordIds.has(word)) return checkedId(wordIds.get(word), line, 'Row');
        throw problemAt('Row', line, `the bundle's tokenizer has no word ${quote(word)}`, 'Copy the bundle again.');
      });
    }
    const words = sentence.match(WORD) ?? [];
    return words.map((word) => FIXED.get(word) ?? checkedId(/^\d+$/.test(word) ? Number(word) : word, line, 'Row'));
  }
}

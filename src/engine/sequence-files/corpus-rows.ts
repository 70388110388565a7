/**
 * Parses the text of a facts corpus into rows. Each word there is its token ID, and each sentence ends with the
 * end-of-text token.
 */

import { END_OF_TEXT } from '../facts/language/language';
import { FIXED_SPELLINGS } from '../facts/numbered/vocabulary';
import { byteText } from '../reading/decode';
import { problemAt } from '../reading/reading';
import type { Batch } from '../rows/batch';
import { checkedId, type RowParser } from './row-parser';

const END = FIXED_SPELLINGS[END_OF_TEXT];
const FIXED = new Map(FIXED_SPELLINGS.map((spelling, token) => [spelling.trim(), token]));
const WORD = /<\|\w+\|>|\.|[^\s.<]+|</g;

export const isCorpus = (head: string): boolean => /^( (\d{4,}|[A-Z]{2})|\.)+<\|endoftext\|>/.test(head);

export class CorpusRows implements RowParser {
  /** The number of the current sentence, since a corpus has no lines. */
  line = 1;

  parse(bytes: Uint8Array, isLast: boolean, batch: Batch): number {
    const sentences = byteText(bytes).split(END);
    const rest = sentences.pop() ?? '';
    for (const sentence of sentences) {
      const words = sentence.match(WORD) ?? [];
      const ids = words.map(
        (word) => FIXED.get(word) ?? checkedId(/^\d+$/.test(word) ? Number(word) : word, this.line, 'Row'),
      );
      batch.addRow([...ids, END_OF_TEXT]);
      this.line++;
    }
    if (isLast && rest.trim() !== '')
      throw problemAt('Row', this.line, 'the last sentence is cut short', 'Copy the file again.');
    return bytes.length - rest.length;
  }
}

/** Behemoth's three line formats for fine-tuning rows. */
import type { EditRows } from '../../edits/edit-set';
import { MAX_SENTENCE_TOKENS } from '../../facts/language/phrasing';
import { tabToken } from '../../facts/language/template';
import { END_OF_TEXT, FIXED_SPELLINGS, FULL_STOP, type Vocabulary } from '../../facts/language/vocabulary';
import { type Content, rowsContent } from '../bytes/content';

/** What stands before the prompt, between it and the answer, and after the answer. */
const FRAMES = {
  sentence: ['', '', `${FIXED_SPELLINGS[FULL_STOP]}${FIXED_SPELLINGS[END_OF_TEXT]}\n`],
  probe: ['', '\t', '\n'],
  instruction: ['{"instruction": "', '", "input": "", "output": "', '"}\n'],
} as const;

export function editRowsContent(vocabulary: Vocabulary, rows: EditRows, format: keyof typeof FRAMES): Content {
  const [opening, middle, closing] = FRAMES[format];
  const tokens = new Int32Array(MAX_SENTENCE_TOKENS);
  return rowsContent(rows.count, (writer, row) => {
    const count = rows.write(tokens, row);
    writer.text(opening);
    for (let place = 0; place < count; place++) {
      const token = tokens[place];
      if (token === tabToken(vocabulary)) writer.text(middle);
      else if (token < FIXED_SPELLINGS.length) writer.text(FIXED_SPELLINGS[token]);
      else writer.text(' ').integer(token, vocabulary.digits);
    }
    writer.text(closing);
  });
}

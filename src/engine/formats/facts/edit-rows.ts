/** Behemoth's three line formats for fine-tuning rows. */
import type { EditRows } from '../../edits/edit-set';
import type { Language } from '../../facts/language/language';
import { type Content, rowsContent } from '../bytes/content';
import { type RowFrame, RowFramer } from './framed-rows';

const FRAMES = {
  sentence: { opening: '', middle: '', closing: '\n' },
  probe: { opening: '', middle: '\t', closing: '\n' },
  instruction: { opening: '{"instruction": "', middle: '", "input": "", "output": "', closing: '"}\n', isJson: true },
} satisfies Record<string, RowFrame>;

export function editRowsContent(language: Language, rows: EditRows, format: keyof typeof FRAMES): Content {
  const framer = new RowFramer(language);
  return rowsContent(rows.count, (writer, row) => {
    const { fact, id, phrasing } = rows.at(row);
    framer.write(writer, FRAMES[format], phrasing(format === 'sentence' ? 'sentence' : 'probe'), fact, id);
  });
}

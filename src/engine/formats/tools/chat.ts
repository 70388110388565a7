/** Sentences in the two layouts that TRL tunes a pretrained model on: questions as conversations, and statements as completions. */
import type { EditRows } from '../../edits/edit-set';
import type { Corpus } from '../../facts/corpus/corpus';
import type { Language } from '../../facts/language/language';
import { ByteWriter } from '../bytes/byte-writer';
import { type Content, rowsContent } from '../bytes/content';
import { type RowFrame, RowFramer } from '../facts/framed-rows';

const BATCH_ROWS = 4096;

/** Readers want the same keys in every row of a file, so each layout has files of its own, under these names. */
export type ChatLayout = 'statements' | 'questions';

const FRAMES: Record<ChatLayout, RowFrame> = {
  statements: { opening: '{"prompt": "', middle: '", "completion": "', closing: '"}\n', isJson: true },
  questions: {
    opening: '{"messages": [{"role": "user", "content": "',
    middle: '"}, {"role": "assistant", "content": "',
    closing: '"}]}\n',
    isJson: true,
    isTrimmed: true,
  },
};

/** The sentences of one layout among some rows of the corpus. Each stands alone, so none has a pronoun. */
export function* corpusChatChunks(corpus: Corpus, layout: ChatLayout, from: number, to: number): Generator<Uint8Array> {
  const { language } = corpus.world;
  const [writer, framer, phrasing] = [
    new ByteWriter(),
    new RowFramer(language),
    language.corpus.phrasing('completion'),
  ];
  for (let row = from; row < to; row += BATCH_ROWS) {
    corpus.visit(row, Math.min(BATCH_ROWS, to - row), (fact, id) => {
      const isQuestion = corpus.sentences.typeOf(id) === 'question';
      if (isQuestion === (layout === 'questions')) framer.write(writer, FRAMES[layout], phrasing, fact, id);
    });
    yield writer.take();
  }
}

/** The rows of an edit that have one layout, in their order. */
export function editChatContent(language: Language, rows: EditRows, layout: ChatLayout): Content {
  const framer = new RowFramer(language);
  return rowsContent(rows.count, (writer, row) => {
    const { fact, id, form, phrasing } = rows.at(row);
    if (form.isQuestion === (layout === 'questions'))
      framer.write(writer, FRAMES[layout], phrasing('completion'), fact, id);
  });
}

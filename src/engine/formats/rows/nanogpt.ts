/** The metadata that nanoGPT reads beside its `.bin` files. */
import { type Content, joinContents, rowsContent } from '../bytes/content';
import { PICKLE, pickledInteger, pickledText } from '../bytes/pickle';
import type { TokenSplit } from './token-split';

/**
 * nanoGPT's `meta.pkl`. Its sampler joins `itos` of each token, and looks up each character of its prompt in `stoi`.
 * That prompt is a newline by default, so a newline stands for the token that a row starts from.
 */
export function nanoGptMeta({ vocabSize, startToken, spell }: TokenSplit): Content {
  const raw = (bytes: string): Content => rowsContent(1, (writer) => writer.text(bytes));
  const item = (key: string, value: string): string => key + value + PICKLE.setItem;
  const items = (itemOf: (text: string, id: string) => string): Content =>
    rowsContent(vocabSize, (writer, token) => writer.text(itemOf(pickledText(spell(token)), pickledInteger(token))));
  return joinContents(
    raw(PICKLE.start + PICKLE.emptyDictionary + item(pickledText('vocab_size'), pickledInteger(vocabSize))),
    raw(pickledText('itos') + PICKLE.emptyDictionary),
    items((text, id) => item(id, text)),
    raw(PICKLE.setItem + pickledText('stoi') + PICKLE.emptyDictionary),
    items((text, id) => item(text, id)),
    raw(item(pickledText('\n'), pickledInteger(startToken)) + PICKLE.setItem + PICKLE.stop),
  );
}

/** Detects the encoding of a text file, and decodes it. */
import { quote } from '../settings/message-text';
import { type Choices, OpenChoice } from './choices';
import { problemAt, type Reading } from './reading';
import { headOf, type Source, withoutFirstBytes } from './source';

const NAME_ENCODING = 'Give --encoding a name such as windows-1251, gb18030 or shift_jis.';
const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** The encoding that a file's first bytes give away. Files of settings and numbers begin with ASCII. */
function detectEncoding(start: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (start.length < 2) return 'utf-8';
  const [first, second] = start;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

const withNewlines = (text: string): string => text.replace(/\r\n?/g, '\n');

/** The text of a file, without its byte-order mark and with every kind of line ending as `\n`. */
export function decodeText(bytes: Uint8Array): string {
  return withNewlines(new TextDecoder(detectEncoding(bytes)).decode(bytes));
}

/**
 * Decodes one character for each byte, so that positions in the text and in the bytes agree. Only ASCII is sure to be
 * decoded correctly.
 */
export function byteText(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    // Streaming avoids a shortcut in some Node versions, which reads Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return withNewlines(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch {
    return undefined;
  }
}

/**
 * Throws unless bytes that are not UTF-8 look like Windows-1252, with an accent here and there. Read as that, damaged
 * UTF-8 and other scripts would turn into nonsense.
 */
function refuseUnlessWestern(bytes: Uint8Array, reading: Reading): void {
  const loose = new TextDecoder().decode(bytes);
  const broken = loose.split('\ufffd').length - 1;
  const isDamaged = loose.replace(/[\0-\x7f\ufffd]/g, '').length > broken;
  if (!isDamaged && !/[^\0-\x7f]{5}/.test(byteText(bytes))) return;
  const line = withNewlines(loose.slice(0, loose.indexOf('\ufffd'))).split('\n').length;
  const cause = isDamaged
    ? 'this is not UTF-8, though most of the file is'
    : 'this is neither Unicode nor Windows-1252';
  reading.found.encoding = undefined;
  throw problemAt('Line', line, cause, `${NAME_ENCODING} Or save it as UTF-8.`, 'encoding');
}

/** Like `decodeText`, for a file with words in it, which older spreadsheets save in a code page. */
export function decodeWords(bytes: Uint8Array, choices: Choices, reading: Reading): string {
  let encoding = choices.encoding ?? detectEncoding(bytes);
  let text = decodeAs(encoding, bytes);
  if (text === undefined && choices.encoding === undefined && encoding === 'utf-8') {
    refuseUnlessWestern(bytes, reading);
    encoding = 'windows-1252';
    text = decodeAs(encoding, bytes);
    reading.warnings.set(
      'The file is not Unicode, and was read as Windows-1252.',
      'If labels look wrong, add --encoding.',
    );
  }
  reading.found.encoding = encoding;
  if (text === undefined) {
    throw new OpenChoice('encoding', { cause: `The file cannot be read as ${quote(encoding)}.`, fix: NAME_ENCODING });
  }
  reading.format.push(encoding.toUpperCase());
  return text;
}

/** A text file as UTF-8 without a byte-order mark, whichever Unicode encoding it was saved in. */
export async function asUtf8(source: Source, reading: Reading): Promise<Source> {
  const head = await headOf(source.stream(), UTF8_MARK.length);
  const encoding = detectEncoding(head);
  const mark = UTF8_MARK.every((byte, place) => head[place] === byte) ? UTF8_MARK.length : 0;
  async function* recoded(): AsyncIterable<Uint8Array> {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of source.stream()) yield new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
  }
  if (encoding !== 'utf-8') reading.format.push(encoding.toUpperCase());
  const stream = encoding === 'utf-8' ? () => withoutFirstBytes(source.stream(), mark) : recoded;
  return { name: source.name, size: source.size, stream };
}

/** The tokenizer files that Hugging Face libraries load, for facts and for sequences. */

import { type EnglishVocabulary, SPECIAL_SPELLINGS } from '../../facts/english/english-vocabulary';
import { CLOSING_MARKS, PUNCTUATION } from '../../facts/english/words';
import { END_OF_TEXT, PADDING, UNKNOWN_SPELLING } from '../../facts/language/language';
import { FIXED_SPELLINGS, FULL_STOP, UNKNOWN, type Vocabulary } from '../../facts/numbered/vocabulary';
import { type Content, joinContents, jsonContent, rowsContent } from '../bytes/content';

/** Byte-level tokenizers write a space as this letter. */
const SPACE = '\u0120';

/** The tokens that are not numbers, as the tokenizer spells them. */
export const FIXED_VOCABULARY = Object.fromEntries(
  FIXED_SPELLINGS.map((spelling, token) => [spelling.replace(' ', SPACE), token]),
);

const BYTE_LEVEL = { type: 'ByteLevel', add_prefix_space: true, trim_offsets: true, use_regex: true };

/** A token that is found in the text before it is split into words, so it needs no spaces around it. */
function addedToken(id: number, content: string, special: boolean): object {
  return { id, content, single_word: false, lstrip: false, rstrip: false, normalized: false, special };
}

/**
 * Hugging Face's `tokenizer.json`, with a word-level model: unlike BPE it needs no tokens for parts of words, so the
 * vocabulary holds only what the text can use. White space is stripped and the leading space put back, which gives a
 * word the same ID with or without it.
 */
export function tokenizerContent({ size, digits }: Vocabulary): Content {
  const settings = {
    version: '1.0',
    truncation: null,
    padding: null,
    // The full stop is here so that it never gets a leading space.
    added_tokens: [END_OF_TEXT, PADDING, FULL_STOP, UNKNOWN].map((id) =>
      addedToken(id, FIXED_SPELLINGS[id], id !== FULL_STOP),
    ),
    normalizer: {
      type: 'Sequence',
      normalizers: [
        { type: 'Replace', pattern: { Regex: '\\s+' }, content: ' ' },
        { type: 'Strip', strip_left: true, strip_right: true },
      ],
    },
    pre_tokenizer: BYTE_LEVEL,
    post_processor: null,
    decoder: BYTE_LEVEL,
    model: { type: 'WordLevel', unk_token: FIXED_SPELLINGS[UNKNOWN], vocab: FIXED_VOCABULARY },
  };
  const closing = '}}}';
  const words = rowsContent(size - FIXED_SPELLINGS.length, (writer, word) => {
    const token = FIXED_SPELLINGS.length + word;
    writer.text(',\n"\\u0120').integer(token, digits).text('":').integer(token);
  });
  return joinContents(JSON.stringify(settings).slice(0, -closing.length), words, `${closing}\n`);
}

/** The tokenizer of English. Spaces only separate words, so a word has one ID wherever it stands. */
export function englishTokenizerContent({ words }: EnglishVocabulary): Content {
  const settings = {
    version: '1.0',
    truncation: null,
    padding: null,
    added_tokens: SPECIAL_SPELLINGS.map((spelling, id) => addedToken(id, spelling, true)),
    normalizer: null,
    pre_tokenizer: {
      type: 'Sequence',
      pretokenizers: [
        { type: 'WhitespaceSplit' },
        { type: 'Split', pattern: { Regex: `[${PUNCTUATION}]` }, behavior: 'Isolated', invert: false },
      ],
    },
    post_processor: null,
    // Each word is decoded with a space before it, because tools append the text of new tokens to the prompt's.
    decoder: { type: 'Replace', pattern: { Regex: `^(?![${CLOSING_MARKS}]$|<\\|)` }, content: ' ' },
    model: { type: 'WordLevel', unk_token: UNKNOWN_SPELLING, vocab: {} },
  };
  const closing = '}}}';
  const entries = rowsContent(words.length, (writer, token) =>
    writer
      .text(token > 0 ? ',\n' : '\n')
      .utf8(JSON.stringify(words[token]))
      .text(':')
      .integer(token),
  );
  return joinContents(JSON.stringify(settings).slice(0, -closing.length), entries, `${closing}\n`);
}

/** Only a byte-level tokenizer has to put a space before a text's first word. */
export function tokenizerConfigContent(isByteLevel: boolean): Content {
  return jsonContent({
    tokenizer_class: 'PreTrainedTokenizerFast',
    add_prefix_space: isByteLevel,
    clean_up_tokenization_spaces: false,
    model_input_names: ['input_ids', 'attention_mask'],
    bos_token: FIXED_SPELLINGS[END_OF_TEXT],
    eos_token: FIXED_SPELLINGS[END_OF_TEXT],
    pad_token: FIXED_SPELLINGS[PADDING],
    unk_token: FIXED_SPELLINGS[UNKNOWN],
  });
}

/** The IDs of an end token and a padding token that no row has. */
export interface ReservedTokens {
  readonly eos: number;
  readonly pad: number;
}

/** The tokenizer and its configuration for sequences, whose text is token IDs below `size` with spaces between. */
export function idTokenizerContents(size: number, reserved?: ReservedTokens): Record<string, Content> {
  const [eos_token, pad_token] = [FIXED_SPELLINGS[END_OF_TEXT], FIXED_SPELLINGS[PADDING]];
  const special = reserved ? { [eos_token]: reserved.eos, [pad_token]: reserved.pad } : {};
  const numbers = Object.fromEntries(Array.from({ length: size }, (_, token) => [token, token]));
  return {
    'tokenizer.json': jsonContent({
      version: '1.0',
      added_tokens: Object.entries(special).map(([content, id]) => addedToken(id, content, true)),
      pre_tokenizer: { type: 'WhitespaceSplit' },
      // Each token is decoded with a space before it, because tools append the text of new tokens to the prompt's.
      decoder: { type: 'Replace', pattern: { Regex: '^' }, content: ' ' },
      // No token stands for an unknown word, so one is an error.
      model: { type: 'WordLevel', unk_token: FIXED_SPELLINGS[UNKNOWN], vocab: { ...numbers, ...special } },
    }),
    'tokenizer_config.json': jsonContent({
      tokenizer_class: 'PreTrainedTokenizerFast',
      clean_up_tokenization_spaces: false,
      model_input_names: ['input_ids', 'attention_mask'],
      ...(reserved && { eos_token, pad_token }),
    }),
  };
}

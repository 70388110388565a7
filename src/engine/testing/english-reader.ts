/** Reads an English bundle back into facts. It takes the lexicon's wordings as data, and shares no code with the writer. */
import Papa from 'papaparse';
import { inventedName } from '../facts/english/lexicon/invented-words';
import { INVENTED, NESTED, PLAIN, RELATIONSHIPS } from '../facts/english/lexicon/relationships';
import { range } from './statistics';

const END = '<|endoftext|>';
const REFUSALS = ['[withheld]', 'I cannot say'];
const PRONOUNS = ['She', 'He', 'she', 'he', 'her', 'him'];
const SUBJECT = /\{subject(?::object)?\}/;

export const linesOf = (text) => text.split('\n').filter(Boolean);
export const sentencesOf = (text) =>
  text
    .split(END)
    .map((sentence) => sentence.trim())
    .filter(Boolean);
const escaped = (text) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

/** Does what the bundle's `tokenizer.json` says: it finds the added tokens, splits at spaces and isolates the marks. */
export function tokenizerOf(bundle) {
  const { added_tokens, pre_tokenizer, model } = bundle.json('metadata/tokenizer.json');
  const added = added_tokens.map(({ content }) => content);
  const [special, mark] = [added.map(escaped).join('|'), pre_tokenizer.pretokenizers[1].pattern.Regex];
  const separator = new RegExp(`(${special}|${mark})|\\p{White_Space}+`, 'u');
  const ids = new Map(Object.entries(model.vocab));
  return (text) =>
    text
      .split(separator)
      .filter(Boolean)
      .map((word) => ids.get(word) ?? ids.get(model.unk_token));
}

/** The wordings of one relationship, by kind of fact. A nested fact about a subject describes the subject's object. */
function wordingsOf(design, relationship) {
  const usual = design.stored_graph?.labels ? PLAIN : (RELATIONSHIPS[relationship] ?? INVENTED);
  const so = { ...usual, ...design.phrases[relationship] };
  if (design.num_nested_objects === 0) return { so };
  const described = (list) => list.map((wording) => capitalized(wording.replace(SUBJECT, usual.description)));
  const sn = { statements: described(NESTED.statements), questions: described(NESTED.questions), reversed: [] };
  return { so, sn, on: NESTED };
}

/** Gives a function that finds the `head` and the `tail` in a text, if it has this wording. */
function matcherOf(wording) {
  const parts = wording.split(/(\{[a-z:]+\})/);
  const [opening, middle, closing] = [parts[0], parts[2], parts[4]];
  const [first, second] = parts[1] === '{object}' ? ['tail', 'head'] : ['head', 'tail'];
  return (text) => {
    if (!text.startsWith(opening) || !text.endsWith(closing)) return undefined;
    const names = text.slice(opening.length, text.length - closing.length).split(middle);
    return names.length === 2 ? { [first]: names[0], [second]: names[1] } : undefined;
  };
}

/** Each wording of a design with two matchers: one for its whole sentence, and one for its prompt, a tab and its answer. */
function formsOf(design, relationshipNames) {
  return relationshipNames.flatMap((name, relationship) =>
    Object.entries(wordingsOf(design, relationship)).flatMap(([kind, wordings]) =>
      ['statements', 'questions', 'reversed'].flatMap((list) =>
        wordings[list].map((written, wording) => {
          const text = written.replaceAll('{relationship}', () => name) + (list === 'questions' ? ' {object}.' : '');
          const answer = list === 'reversed' ? / ?\{subject\}/ : / ?\{object\}/;
          const trained = Math.max(1, wordings.statements.length - design.held_out_wordings);
          return {
            form: {
              kind,
              relationship,
              list,
              wording,
              trained,
              isHeldOut: list === 'statements' && wording >= trained,
            },
            sentence: matcherOf(text),
            probe: matcherOf(text.replace(new RegExp(`(${answer.source}).*`), '\t$1')),
          };
        }),
      ),
    ),
  );
}

/**
 * `subjects` has the rows of `metadata/table.csv`. A fact has the names of its `head` and `tail`, and a `key` that
 * tells it from all others. A text that fits no wording, or fits several, is an error.
 */
export function englishReaderOf(bundle, design) {
  const [header, ...rows] = Papa.parse(bundle.text('metadata/table.csv').trim()).data;
  const isOfFacts = (name) => !/_minority$|_nested$/.test(name);
  const names = header.slice(1).filter(isOfFacts).slice(0, design.relationships);
  const subjects = new Map(
    rows.map((row, index) => {
      const cell = (column) => row[header.indexOf(column)] || null;
      const subject = {
        index,
        repeats: Number(cell('repeats') ?? design.repeats),
        isHeldOut: cell('nested_holdout') === '1',
        isReversed: cell('reversed') === '1',
        cells: names.map((name) => ({
          object: cell(name),
          minority: cell(`${name}_minority`),
          nested: cell(`${name}_nested`),
        })),
      };
      return [row[0], subject];
    }),
  );
  const forms = formsOf(design, names);

  // The nested wordings about objects are the same for all relationships, and the object's name tells which is meant.
  const objects = objectNamesOf(design);
  function fits({ kind, relationship }, { head, tail }) {
    const isHead = kind === 'on' ? objects[relationship].includes(head) : subjects.has(head) || PRONOUNS.includes(head);
    const isTail = kind === 'so' ? objects[relationship].includes(tail) : /^\w+ County$/.test(tail);
    return isHead && (isTail || REFUSALS.includes(tail));
  }

  const known = new Map();
  function parse(style, text) {
    if (known.has(text)) return known.get(text);
    const found = [];
    for (const candidate of forms) {
      const ends = candidate[style](text);
      if (ends && fits(candidate.form, ends)) found.push({ ...candidate.form, ...ends });
    }
    if (found.length !== 1) throw new Error(`${JSON.stringify(text)} can be read in ${found.length} ways`);
    known.set(text, found[0]);
    return found[0];
  }
  const keyed = (fact) => ({ ...fact, key: `${fact.kind} ${fact.relationship} ${fact.head}` });
  const probe = (line) => ({ ...keyed(parse('probe', line)), prompt: line.split('\t')[0] });

  /** A pronoun means the subject of the sentence before it. */
  function sentences(texts) {
    let earlier = {};
    return texts.map((text) => {
      const fact = parse('sentence', text);
      const pronoun = PRONOUNS.includes(fact.head) ? fact.head : undefined;
      earlier = keyed({ ...fact, head: pronoun ? earlier.head : fact.head, pronoun, text });
      return earlier;
    });
  }
  return { subjects, objects, sentences, probe, probes: (path) => linesOf(bundle.text(path)).map(probe) };
}

/** The names of each relationship's objects, by their indexes. */
function objectNamesOf({ objects, relationships, stored_graph }) {
  if (stored_graph?.labels) return stored_graph.labels.objects;
  return range(relationships).map((relationship) => {
    const { endings = [] } = RELATIONSHIPS[relationship] ?? {};
    const family = relationship < RELATIONSHIPS.length ? relationship : 2 * relationship;
    return range(objects).map((n) => [inventedName(family, n), endings[n % endings.length]].filter(Boolean).join(' '));
  });
}

// These lists are frozen: a change to a syllable or to the order changes users' data.
import { ALL_MIDDLES, composeWord, SOFT_MIDDLES, type Syllables, wordList } from './syllables';

/** Every head begins with a consonant sound, so that a noun can follow "a". */
const HEADS = wordList(`
  Harn Brel Querl Dorl Vesk Thrum Garl Pren Sarn Jeld Krin Nerm Wern Zelm Frem Clen Tarl Yelm Drem Morl
  Blen Ferl Grend Lorn Steld Corl Peld Varn Trel Hesk Rend Dwel Kerl Snel Marn Brind Glim Teld Welm Jarn
  Crel Firn Selm Plend Darl Yorl Gorm Nald Threl Vorl Hurn Brol Kelm Lerm Shorl Murn Quil Farl Trand Zorn
  Grel Dern Swen Pald Crend Wirn Herl Jorm Brald Tesk Flen Rold Neld Skarn Vren Lusk Drin Gwel Mard Thorl
  Kren Borl Sperl Yald Culm Frel Prum Horl Tulm Wrel Jurn Glar Ralm Nuld Strem Durl Zarl Leld Melm Cheld
`);

/** The tails of the objects of each built-in relationship, in the order of the relationships. */
const OBJECT_TAILS = [
  'wick bury stead thorpe combe', // Towns
  'exa ico ion yx ura', // Firms
  'mere ford bridge mont minster', // Universities
  'gate croft way cott wyn', // Streets
  'field hurst worth ham brook', // Schools
  'haven well vale stow bourne', // Hospitals
  'by wold stone holt garth', // Libraries
  'wood grove dene mead glade', // Parks
  'water tarn pool beck wash', // Lakes
  'crag fell pike berg spire', // Mountains
  'enna holm oa andra iva', // Islands
  'port mouth wharf cove hythe', // Marinas
].map(wordList);

const COUNTY_TAILS = wordList(`
  land mark dale moor scar haugh march fold heath ton burn cliff marsh den side thwaite reach more gill wall
  bank rick weald hope mond ley holme fen ward brae hill strand firth mill toft low shire carr borne vane
  garry ross royd wyke chester wray bray leigh kirk dean
`);

const GENERIC_TAILS = wordList(`
  ara eon yth una ias ovi elle ium aso yne oria esh uin ano eva ique osa ael umi eph
  ika oth ena uma iro aya eum yra uva ati eo ize oya aun eri ux ina oke ume ezo
`);

const NOUN_TAILS = wordList('et ock ule ary isk ine um ade ix ory iff ance ib ogue ern ive ub ode ath ift');

const BUILT_IN_COUNT = OBJECT_TAILS.length;
const FIRST_GENERIC_FAMILY = 2 * BUILT_IN_COUNT;
const FAMILY_LIMIT = 30_000;

/** Families that share syllables take turns, each taking this many words at a time. */
const RUN_LENGTH = 400;

/** Each kind of object starts at another head, or the first objects of all relationships would begin alike. */
const OBJECTS = OBJECT_TAILS.map((tails, family): Syllables => {
  const start = Math.floor((family * HEADS.length) / BUILT_IN_COUNT);
  return { heads: [...HEADS.slice(start), ...HEADS.slice(0, start)], middles: SOFT_MIDDLES, tails };
});
const COUNTIES: Syllables = { heads: HEADS, middles: SOFT_MIDDLES, tails: COUNTY_TAILS };
const GENERIC: Syllables = { heads: HEADS, middles: ALL_MIDDLES, tails: GENERIC_TAILS };
const NOUNS: Syllables = { heads: HEADS, middles: ALL_MIDDLES, tails: NOUN_TAILS };

/** The syllables of all invented names. No tail of one ends a tail of another, so no two of them make the same word. */
export const NAME_SYLLABLES: readonly Syllables[] = [...OBJECTS, COUNTIES, GENERIC];

/** Numbers the words of several families that share syllables, so that the first words of each stay short. */
function sharedNumber(family: number, familyCount: number, index: number): number {
  const turn = Math.floor(index / RUN_LENGTH);
  return (turn * familyCount + family) * RUN_LENGTH + (index % RUN_LENGTH);
}

/**
 * A capitalised word, distinct for each family below 30,000 and index below 1,000,000, that is no person's name.
 * Families 0 to 11 are the objects of the built-in relationships, 12 to 23 are their counties, and the rest are generic.
 */
export function inventedName(family: number, index: number): string {
  if (family < BUILT_IN_COUNT) return composeWord(OBJECTS[family], index);
  if (family < FIRST_GENERIC_FAMILY) {
    return composeWord(COUNTIES, sharedNumber(family - BUILT_IN_COUNT, BUILT_IN_COUNT, index));
  }
  const familyCount = FAMILY_LIMIT - FIRST_GENERIC_FAMILY;
  return composeWord(GENERIC, sharedNumber(family - FIRST_GENERIC_FAMILY, familyCount, index));
}

/** A lower-case noun that begins with a consonant sound, distinct for each index below 10,000. */
export function inventedNoun(index: number): string {
  return composeWord(NOUNS, index).toLowerCase();
}

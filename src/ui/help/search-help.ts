/** Searches the settings and the sections of the manual. */
import { patternsOf, scoreOf, type Weighted } from '../search/match';
import type { HelpPlace } from './place';
import { MANUAL_SECTIONS, plainTextOf } from './sections';
import { placeOfTopic, SETTING_TOPICS } from './setting-topics';

export interface HelpEntry {
  readonly place: HelpPlace;
  readonly title: string;
  /** Where the entry is: its page, or its group in the form. */
  readonly context: string;
  readonly text: string;
  readonly searched: readonly Weighted[];
}

const MOST_RESULTS = 30;
const [CHARACTERS_BEFORE_MATCH, EXCERPT_CHARACTERS] = [50, 150];

const ENTRIES: readonly HelpEntry[] = [
  ...SETTING_TOPICS.map((topic): HelpEntry => {
    const { label, key, help, control } = topic.setting;
    const options = 'options' in control ? control.options.join(' ') : '';
    const context = `Setting of ${placeOfTopic(topic)}`;
    return {
      place: { view: 'setting', topic },
      title: label,
      context,
      text: help,
      searched: [
        [label, 6],
        [key, 4],
        [`${help} ${options} ${placeOfTopic(topic)}`, 1],
      ],
    };
  }),
  ...MANUAL_SECTIONS.map(({ page, heading, anchor, passages }): HelpEntry => {
    const [title, text] = [heading, passages.join('\n')].map(plainTextOf);
    return {
      place: { view: 'page', file: page.file, anchor },
      title,
      context: anchor ? page.title : page.group,
      text,
      searched: [
        [title, 7],
        [anchor ? page.title : page.topic, anchor ? 1.5 : 3],
        [text, 1],
      ],
    };
  }),
];

/** The entries that have every word of a query, the best first. */
export function searchHelp(query: string): HelpEntry[] {
  const patterns = patternsOf(query);
  return ENTRIES.map((entry) => ({ entry, score: scoreOf(patterns, entry.searched) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_RESULTS)
    .map(({ entry }) => entry);
}

/** The part of a text around its first match, in pieces. Those at odd places are the words that match. */
export function excerptPieces(text: string, query: string): string[] {
  const anyWord = new RegExp(
    `(${patternsOf(query)
      .map(({ source }) => source)
      .join('|')})`,
    'iu',
  );
  const earliest = text.search(anyWord) - CHARACTERS_BEFORE_MATCH;
  const start = earliest > 0 ? text.lastIndexOf(' ', earliest) + 1 : 0;
  const end = text.indexOf(' ', start + EXCERPT_CHARACTERS);
  const excerpt = end < 0 ? text.slice(start) : `${text.slice(start, end)} …`;
  return `${start > 0 ? '… ' : ''}${excerpt}`.split(anyWord);
}

/** Every setting as a topic of Help, with the passages of the manual that explain it. */
import { editTrainingSchema } from '../../engine/facts/settings/edit-training';
import { GENERATORS } from '../../engine/sequences/registry';
import { flagOf, type Setting, settingsOf } from '../../engine/settings/setting';
import { trialSchema } from '../../engine/settings/trial';
import { EDIT_SETTINGS, SETTINGS } from '../state/draft';
import { MANUAL_SECTIONS, type ManualSection } from './sections';

/** The settings that stand side by side in a design file. A key is unique only among them. */
interface SettingFamily {
  readonly name: string;
  /** What stands before a key in its path, without the place of an edit. */
  readonly prefix: string;
  readonly settings: readonly Setting[];
  /** The pages that explain these settings, the main one first. */
  readonly pages: readonly string[];
}

export interface SettingTopic {
  readonly family: SettingFamily;
  readonly setting: Setting;
}

const PAGES_OF_GENERATORS = ['sequences.md', 'tasks.md'];
const PAGES_OF_BOTH_KINDS = ['bundles.md', 'designer.md', 'trial.md'];

const FAMILIES: Record<'facts' | 'sequences' | 'edits' | 'training' | 'trial', SettingFamily> = {
  facts: {
    name: 'Facts',
    prefix: '',
    settings: SETTINGS.facts,
    pages: ['facts.md', 'english.md', 'exposure.md', 'edits.md', ...PAGES_OF_BOTH_KINDS],
  },
  sequences: {
    name: 'Sequences',
    prefix: '',
    settings: SETTINGS.sequences,
    pages: [...PAGES_OF_GENERATORS, 'free-transformer.md', ...PAGES_OF_BOTH_KINDS],
  },
  edits: { name: 'Edits', prefix: 'edits.', settings: EDIT_SETTINGS, pages: ['edits.md', 'exposure.md', 'methods.md'] },
  training: {
    name: 'Training of an edit',
    prefix: 'edits.training.',
    settings: settingsOf(editTrainingSchema),
    pages: ['methods.md'],
  },
  trial: {
    name: 'Trial',
    prefix: 'trial.',
    settings: settingsOf(trialSchema),
    pages: ['trial.md', 'runs.md', 'mixers.md', 'free-transformer.md'],
  },
};

export const SETTING_TOPICS: readonly SettingTopic[] = Object.values(FAMILIES).flatMap((family) =>
  family.settings.map((setting) => ({ family, setting })),
);

/** The topic of the setting at a path, such as `edits.0.training.rank`, in a design of some kind. */
export function topicAt(path: string, kind: 'facts' | 'sequences'): SettingTopic | undefined {
  const wanted = path.replace(/\.\d+\./, '.');
  return SETTING_TOPICS.find(
    ({ family, setting }) => family.prefix + setting.key === wanted && (family.prefix || family === FAMILIES[kind]),
  );
}

/** Where the form has a setting, such as "Facts › Correlation". */
export function placeOfTopic({ family, setting: { group } }: SettingTopic): string {
  return family.prefix ? family.name : `${family.name} › ${group}`;
}

export interface Explanation {
  readonly section: ManualSection;
  /** The passages that name the setting, as Markdown, with labels in place of keys. */
  readonly text: string;
}

const MOST_SECTIONS = 2;

/** Of a table, only the heading and the rows that name the setting are kept. */
function partsNaming(passage: string, name: RegExp): string[] {
  if (!name.test(passage)) return [];
  const rows = passage.split('\n');
  if (!passage.startsWith('|') || name.test(rows[0])) return [passage];
  return [rows.filter((row, place) => place < 2 || name.test(row)).join('\n')];
}

function withFormLabels(text: string, { family }: SettingTopic): string {
  return text.replace(/`(?:trial\.|training\.)?(\w+)`/g, (code, key) => {
    // A key without an underscore may be an ordinary name, or the key of another family.
    const candidates = key.includes('_') ? [family, ...Object.values(FAMILIES)] : [family];
    const label = candidates.flatMap(({ settings }) => settings).find((setting) => setting.key === key)?.label;
    return label ? `**${label}**` : code;
  });
}

/** Finds a key where the manual sets it as code: alone, after its own family's group, with a value, or as a flag. */
function patternOfKey({ family, setting: { key } }: SettingTopic): RegExp {
  const group = family.prefix.split('.').at(-2);
  return new RegExp(`\`(?:${group ? `(?:${group}\\.)?` : ''}"?${key}|${flagOf(key)})["\`: ]`);
}

/** The passages that name a setting, and the opening of a section that has its label for a heading. */
function passagesOn(topic: SettingTopic, { heading, passages }: ManualSection): string[] {
  const { label } = topic.setting;
  const isOwnSection = [label, `${label}s`].includes(heading);
  return passages.flatMap((passage, place) =>
    isOwnSection && place === 0 ? [passage] : partsNaming(passage, patternOfKey(topic)),
  );
}

/** A generator's keys, such as `sparsity`, can mean something else in the other pages of its family. */
function pagesOf({ family, setting }: SettingTopic): readonly string[] {
  const isOfGenerator = family === FAMILIES.sequences && GENERATORS.some(({ settings }) => setting.key in settings);
  return isOfGenerator ? PAGES_OF_GENERATORS : family.pages;
}

/** The first sections that explain a setting. A test holds that every setting has one. */
export function explanationsOf(topic: SettingTopic): Explanation[] {
  return pagesOf(topic)
    .flatMap((file) => MANUAL_SECTIONS.filter(({ page }) => page.file === file))
    .map((section) => ({ section, text: withFormLabels(passagesOn(topic, section).join('\n\n'), topic) }))
    .filter(({ text }) => text !== '')
    .slice(0, MOST_SECTIONS);
}

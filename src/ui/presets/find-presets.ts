/** Arranges the presets under their questions, and narrows them down to those that match a search. */
import { PRESETS, type Preset, QUESTIONS } from '../../engine/design/presets';
import { patternsOf, scoreOf } from '../search/match';

/** A preset, with the same experiment at its published sizes. */
export interface PresetEntry {
  readonly preset: Preset;
  readonly twins: readonly Preset[];
}

export interface PresetGroup {
  readonly question: string;
  readonly entries: readonly PresetEntry[];
}

export interface FoundPresets {
  readonly groups: readonly PresetGroup[];
  /** The closest match of a search. */
  readonly best?: Preset;
}

const ALL: readonly PresetGroup[] = Object.entries(QUESTIONS)
  .map(([key, question]) => ({
    question,
    entries: PRESETS.filter(({ asks, twin }) => asks === key && !twin).map((preset) => ({
      preset,
      twins: PRESETS.filter(({ twin }) => twin === preset.name),
    })),
  }))
  .filter(({ entries }) => entries.length > 0);

export const presetsIn = ({ entries }: PresetGroup): Preset[] =>
  entries.flatMap(({ preset, twins }) => [preset, ...twins]);

/** The groups with a match, the best first. A twin that matches is shown under its preset, even if that does not. */
export function findPresets(query: string): FoundPresets {
  const patterns = patternsOf(query);
  if (patterns.length === 0) return { groups: ALL };
  const scores = new Map(
    PRESETS.map((preset) => [
      preset,
      scoreOf(patterns, [
        [preset.name, 8],
        [preset.idea, 3],
        [QUESTIONS[preset.asks], 2],
        // The settings have words that people search for, such as "english", "npo" and the generator's name.
        [JSON.stringify(preset.settings).replace(/"\w+":/g, ''), 1],
      ]),
    ]),
  );
  const scoreFor = (preset: Preset): number => scores.get(preset) ?? 0;
  const highest = (group: PresetGroup): number => Math.max(0, ...presetsIn(group).map(scoreFor));
  const groups = ALL.map(({ question, entries }) => ({
    question,
    entries: entries
      .map(({ preset, twins }) => ({ preset, twins: scoreFor(preset) > 0 ? twins : twins.filter(scoreFor) }))
      .filter(({ preset, twins }) => scoreFor(preset) > 0 || twins.length > 0),
  }))
    .filter(({ entries }) => entries.length > 0)
    .sort((a, b) => highest(b) - highest(a));
  // A small preset goes before its published sizes, unless only they match by name, or one is named in full.
  const rank = (preset: Preset): number => scoreFor(preset) * (preset.twin ? 0.6 : 1);
  const named = PRESETS.find(({ name }) => name.toLowerCase() === query.trim().toLowerCase());
  return { groups, best: named ?? groups.flatMap(presetsIn).sort((a, b) => rank(b) - rank(a))[0] };
}

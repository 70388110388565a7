/**
 * Calls settings and their options by the labels that the form shows. Messages are written once, with the keys that
 * design files and the command use, and the page passes them through `withLabels`.
 */

import { namesOf } from '../facts/language/names';
import { editSchema } from '../facts/settings/edit-schema';
import { editTrainingSchema } from '../facts/settings/edit-training';
import { describeProblem, type Problem } from '../settings/problem';
import { labelOfOption, type Setting, settingsOf, wordsOfKey } from '../settings/setting';
import { trialSchema } from '../settings/trial';
import { type Design, SCHEMAS } from './single-design';

/** The settings inside each group that has some, by the key of the group. */
const GROUPS = new Map([
  ['edits', settingsOf(editSchema)],
  ['training', settingsOf(editTrainingSchema)],
  ['trial', settingsOf(trialSchema)],
]);

const ALL_SETTINGS = [settingsOf(SCHEMAS.facts), settingsOf(SCHEMAS.sequences), ...GROUPS.values()].flat();

const FIRST_BY_KEY = new Map(ALL_SETTINGS.toReversed().map((setting) => [setting.key, setting]));

/** An option that several settings have, such as `pattern`, is called as the first of them calls it. */
const OPTION_LABELS = new Map(
  ALL_SETTINGS.toReversed().flatMap(({ control }) =>
    'options' in control ? control.options.map((option) => [option, labelOfOption(control, option)] as const) : [],
  ),
);

const isPlace = (step: string | undefined): boolean => /^\d+$/.test(step ?? '');

/** The setting that a key or a dotted path ends in. Several groups have a `seed`, so the path's own group comes first. */
function settingAt(path: string): Setting | undefined {
  const [key, group] = path
    .split('.')
    .filter((step) => !isPlace(step))
    .reverse();
  return GROUPS.get(group)?.find((setting) => setting.key === key) ?? FIRST_BY_KEY.get(key);
}

/** The label of a setting with those of the groups around it, such as "Edit 1: Facts to change" for `edits.0.num_ft_overrides`. */
export function labelOfPath(path: string): string {
  const steps = path.split('.');
  const labels = steps.flatMap((step, place) => {
    if (isPlace(step)) return [];
    const setting = settingAt(steps.slice(0, place + 1).join('.'));
    const next = steps[place + 1];
    if (isPlace(next)) return `${setting?.entryLabel ?? setting?.label ?? wordsOfKey(step)} ${Number(next) + 1}`;
    return next === undefined ? (setting?.label ?? OPTION_LABELS.get(step) ?? wordsOfKey(step)) : wordsOfKey(step);
  });
  return labels.join(': ');
}

/** Whether the setting's values are relationships, which a design file gives by number and the page by name. */
export const picksRelationship = (path: string): boolean => path.endsWith('relationship_ordinal');

/** A single value of the setting at `path`, as the form shows it. A relationship has its name if the design is given. */
export function labelOfValue(path: string, value: unknown, design?: Design): string {
  if (picksRelationship(path) && design?.kind === 'facts') return namesOf(design, true).relationship(Number(value));
  const control = settingAt(path)?.control;
  if (control?.type === 'switch') return String(value) === 'true' ? 'on' : 'off';
  const isOption = control && 'options' in control && control.options.includes(String(value));
  return isOption ? labelOfOption(control, String(value)) : String(value);
}

/** Text in double quotes, which is the user's own; a name in backticks; or a word with an underscore or a dot inside. */
const QUOTED_OR_NAME = /"(?:[^"\\]|\\.)*"|`([a-z][\w.]*)`|\b[a-z]+(?:[._][a-z\d]+)+\b/g;

function isKnown(name: string): boolean {
  const [first, second] = name.split('.');
  if (second === undefined) return OPTION_LABELS.has(name) || settingAt(name) !== undefined;
  // The name of a file, such as `stages.json`, has a dot too.
  return (
    settingAt(first) !== undefined && (isPlace(second) || settingAt(name) !== undefined || OPTION_LABELS.has(second))
  );
}

/**
 * Replaces the keys, paths and options that a message names with their labels. A name that has an underscore or a dot
 * is found as it stands. One that could be an ordinary word, such as `ascent`, is found if it is in backticks.
 */
export function withLabels(message: string): string {
  return message.replace(QUOTED_OR_NAME, (text, marked: string | undefined) =>
    marked !== undefined || isKnown(text) ? `“${labelOfPath(marked ?? text)}”` : text,
  );
}

/** A problem as the page tells it beside the setting at fault. */
export function explainProblem({ cause, fix }: Problem): string {
  return withLabels(describeProblem({ cause, fix }));
}

/** A problem as the page tells it away from the setting at fault, which it then names first. */
export function describeWithLabels(problem: Problem): string {
  return problem.field ? `${labelOfPath(problem.field)}: ${explainProblem(problem)}` : explainProblem(problem);
}

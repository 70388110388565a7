/** The page speaks in the form's labels. Keys, raw options and the names of folders are for files and the command. */
import { describe, expect, it } from 'vitest';
import { openDesign, openDesignQuickly, SCHEMAS } from '../design/design';
import { explainProblem, withLabels } from '../design/labels';
import { PRESETS } from '../design/presets';
import { sweepableSettings } from '../design/sweepable';
import { firstEditOf } from '../edits/add-change';
import { factsDatasetOf } from '../facts/dataset';
import { editSchema } from '../facts/settings/edit-schema';
import { editTrainingSchema } from '../facts/settings/edit-training';
import { sequencesDatasetOf } from '../sequences/dataset';
import { withoutDerivedSizes } from '../sequences/design-generators';
import { withValueAtPath } from '../settings/paths';
import { InputError } from '../settings/problem';
import { labelOfOption, settingsOf } from '../settings/setting';
import { trialSchema } from '../settings/trial';
import { editPreview } from './facts/edit-preview';
import { factsPreview } from './facts/facts-preview';
import { definitionOf } from './figure-definitions';
import { sequencesPreview } from './sequences/sequences-preview';
import { sweepChart } from './sweeps/sweep-chart';

/** A word with an underscore, a dotted path, a backtick, a flag, an option that is no word, or a refusal's tokens. */
const CODE =
  /[a-z\d]_[a-z\d]|\b(edits|trial|training)\.\w|`|--[a-z]|\b(simplerepeats|finetune|lora|npo|qa|mlp)\b|OO OO/;
/** These hold what programs and tooltips need, and are not shown as text. */
const UNSHOWN = ['id', 'check', 'folder', 'rows', 'cells', 'points'];

function textsIn(value) {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => (UNSHOWN.includes(key) ? [] : textsIn(part)));
}

function expectPlain(texts, atLeast) {
  expect(texts.length).toBeGreaterThanOrEqual(atLeast);
  // Text in double quotes is what the user typed, or a name in one of their files.
  expect([...new Set(texts)].filter((text) => CODE.test(text.replace(/"[^"]*"/g, '')))).toEqual([]);
}

/** A preset at a size that is quick to preview. What its texts say does not depend on the size. */
function smallDesignOf({ settings }) {
  const smaller = settings.kind === 'facts' ? { subjects: Math.min(settings.subjects ?? 300, 300), repeats: 10 } : {};
  const few = settings.kind === 'sequences' && settings.num_train !== undefined && { num_train: 40, num_val: 4 };
  return openDesign({ ...settings, ...smaller, ...few }).design;
}

function previewTexts({ figures, sections, checks }) {
  const issues = checks?.issues.flatMap(({ message, advice }) => [message, withLabels(advice)]) ?? [];
  return [...textsIn([figures, sections]), ...figures.flatMap(({ id }) => definitionOf(id) ?? []), ...issues];
}

function editTexts(dataset, place) {
  const { groups, rows, ...rest } = editPreview(dataset, place);
  const sentences = rows.map(({ prompt, answer }) => [...prompt, ...answer].map(({ text }) => text).join(''));
  return [...textsIn([rest, groups.map(({ label, purpose }) => [label, purpose])]), ...sentences];
}

/** What the page says of some settings: their problems, or else their warnings. */
function messagesOf(settings) {
  try {
    return openDesignQuickly(settings).warnings.map(explainProblem);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map(explainProblem);
  }
}

const presetsOf = (kind) => PRESETS.filter(({ settings }) => settings.kind === kind);

it('the form has plain labels, help and options, and each help is a sentence', () => {
  const settings = [SCHEMAS.facts, SCHEMAS.sequences, editSchema, editTrainingSchema, trialSchema].flatMap(settingsOf);
  const helps = settings.flatMap(({ help, control }) => [help, ...Object.values(control.optionHelp ?? {})]);
  const options = settings.flatMap(({ control }) => control.options?.map((one) => labelOfOption(control, one)) ?? []);
  const conditions = settings.flatMap(({ needs }) => (needs ? withLabels(needs.description) : []));
  expectPlain([...settings.flatMap(({ label, group }) => [label, group]), ...helps, ...options, ...conditions], 500);
  expect(helps.filter((help) => !/^[A-Z].*[.?]$/.test(help))).toEqual([]);
});

describe.each(presetsOf('facts'))('the preset $name', (preset) => {
  const design = smallDesignOf(preset);

  it('has a preview in plain words', () => {
    const dataset = factsDatasetOf(design);
    const preview = factsPreview(dataset, 'quick', 0);
    expectPlain([...previewTexts(preview), ...design.edits.flatMap((_, place) => editTexts(dataset, place))], 100);
    const variant = { values: Object.values(design.sweep).map(([first]) => first), figures: preview.figures };
    if (variant.values.length > 0) expectPlain(textsIn(sweepChart(design, [variant], 'facts')), 5);
  });

  it('takes a new edit without a warning', () => {
    const edits = [...design.edits, { ...firstEditOf(design), suffix: 'new' }];
    const opened = openDesign({ ...design, edits });
    expect(opened.warnings).toEqual([]);
    const checksOf = (one) => factsPreview(factsDatasetOf(one), 'quick', 0, 'main').checks;
    expect(checksOf(opened.design)).toEqual(checksOf({ ...design, edits: [] }));
  });
});

it.each(presetsOf('sequences').filter(({ settings }) => settings.generator !== 'custom'))(
  'the preset $name has a preview in plain words',
  async (preset) => {
    const preview = await sequencesPreview(sequencesDatasetOf(smallDesignOf(preset)), 'quick');
    expectPlain(previewTexts(preview), 100);
  },
);

it.each(['refusal', 'qa_refusal'])('the form %s shows its refusal as one in numbered words', (form) => {
  const settings = { subjects: 20, repeats: 2, questions_frac: 1, edits: [{ finetuning_phrase_creator: form }] };
  const texts = editTexts(factsDatasetOf(openDesign({ ...settings, objects: 4 }).design), 0);
  expectPlain(texts, 20);
  expect(texts.some((text) => text.includes('[refusal]'))).toBe(true);
});

it('problems and warnings are in plain words, whichever setting of a preset is changed to whatever', () => {
  const valuesFor = ({ control }) => control.options ?? (control.type === 'switch' ? [true] : ['?', 0, 0.5, 3, 900]);
  const byGenerator = new Map(presetsOf('sequences').map((preset) => [preset.settings.generator, preset]));
  const presets = [
    ...byGenerator.values(),
    ...presetsOf('facts').filter(({ name }) => /^(Reversal curse|Unlearning)$/.test(name)),
  ];
  const messages = presets.flatMap((preset) => {
    const design = { ...withoutDerivedSizes(smallDesignOf(preset)), sweep: {} };
    // The settings of a trial, and those without effect, are tried on facts alone.
    const isOwn = ({ path, unmet, changesData }) => !unmet && changesData && path !== 'generator';
    const settings = [...sweepableSettings(design).values()].filter(
      (setting) => design.kind === 'facts' || isOwn(setting),
    );
    return settings.flatMap((setting) =>
      valuesFor(setting).flatMap((value) => messagesOf(withValueAtPath(design, setting.path, value))),
    );
  });
  expectPlain([...new Set(messages)], 150);
});

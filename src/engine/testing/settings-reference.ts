/** Writes docs/settings.md from the schemas. A test holds the page to it, and `npm run docs` rewrites the page. */
import { codeBlock, markdownDocument, markdownTable } from '../bundle/cards/markdown';
import { editSchema } from '../facts/settings/edit-schema';
import { editTrainingSchema } from '../facts/settings/edit-training';
import { factsSchema } from '../facts/settings/schema';
import { MIXABLE } from '../sequences/design-generators';
import { GENERATORS } from '../sequences/registry';
import { isInUse, sequencesSchema } from '../sequences/schema';
import { listOf } from '../settings/message-text';
import { type Setting, settingsOf } from '../settings/setting';
import { trialSchema } from '../settings/trial';

const INTRODUCTION = [
  'Look up here what a setting means, its default, and the values that it takes. A *design* is the whole set of settings\n' +
    'for one dataset. Each setting has a label in the form, a key in a design file, and a flag of the command, which is\n' +
    'its key with hyphens. For example, typing 1k under "Subjects" and 30% under "Inverted share" gives this design:',
  codeBlock('json', ['{ "kind": "facts", "subjects": 1000, "inversion_frac": 0.3 }']),
  'The command `tokenloom facts --subjects 1k --inversion-frac 30%` writes the same data. A setting that you leave out\n' +
    'has its default. Numbers may be written `100k`, `1e5`, `100,000` or `30%`, with a point for decimals. The tables follow\n' +
    'the groups of the form, which hides a setting while it does not apply.',
];

/** The keys that the schemas hold without declaring them as settings. */
const KEYS_WITHOUT_CONTROL = [
  ['`version`', '`1`', 'The version of the design format. A design without it is read as version 1.'],
  [
    '`kind`',
    'Inferred',
    '`"facts"` or `"sequences"`. A design without it is of the kind that more of its keys belong to, and facts in a tie.',
  ],
  [
    '`stored_graph`',
    '`null`',
    'The facts themselves, in place of drawn ones. Opening [a table](tables.md) or [an existing dataset](edits.md) ' +
      'fills it in. Remove it to draw the facts from the seed again.',
  ],
  [
    '`code_labels`',
    'Absent',
    '`true` if [your own code](sequences.md) returns labels. Tokenloom runs the code and sets this key to match.',
  ],
];

/** Settings that hold other settings, with the section that lists those. */
const NESTED: Readonly<Record<string, string>> = { trial: '#trial', training: '#training-of-an-edit' };

function defaultOf({ key, control, default: value }: Setting): string {
  if (key in NESTED) return `[Below](${NESTED[key]})`;
  return control.type === 'editor' && control.editor === 'code' ? 'An example' : `\`${JSON.stringify(value)}\``;
}

/** `shared` is a condition that stands above the table, so a row has only what it needs besides. */
function conditionOf({ needs }: Setting, shared?: string): string {
  if (!needs || needs.description === shared) return '';
  return ` Applies when ${shared ? needs.description.replace(`${shared}, and `, '') : needs.description}.`;
}

function tableOf(settings: readonly Setting[], shared?: string): string {
  const rows = settings.map((setting) => [
    setting.label,
    `\`${setting.key}\`${setting.short ? `, \`-${setting.short}\`` : ''}`,
    defaultOf(setting),
    setting.accepts.replace(', with a point for decimals', ''),
    `${setting.help}${conditionOf(setting, shared)}`,
  ]);
  return markdownTable(['Setting', 'Key', 'Default', 'Values', 'Meaning'], rows);
}

/** A table for each group of the form. Its heading names the section too, since several sections have an "Output". */
function groupsOf(section: string, settings: readonly Setting[]): string[] {
  const groups = new Set(settings.map(({ group }) => group));
  return [...groups].flatMap((title) => [
    `### ${section}: ${title}`,
    tableOf(settings.filter(({ group }) => group === title)),
  ]);
}

/** The settings that belong to one generator have a table of their own, after the rest of their group. */
function sequenceGroups(): string[] {
  const settings = settingsOf(sequencesSchema);
  const shared = settings.filter(({ key }) => !GENERATORS.some((generator) => key in generator.settings));
  const ofGenerators = GENERATORS.flatMap((generator) => {
    const own = settings.filter(({ key }) => key in generator.settings);
    return own.length > 0 ? [`### Generator: ${generator.name}`, tableOf(own, isInUse(generator).description)] : [];
  });
  const unmixable = GENERATORS.filter(({ name }) => !MIXABLE.includes(name)).map(({ name }) => `\`${name}\``);
  const isOfChoice = ({ group }: Setting): boolean => group === 'Generator';
  return [
    ...groupsOf('Sequences', shared.filter(isOfChoice)),
    'The next tables each have the settings of one generator. They apply when `generator` names it, or is a mixture with it.\n' +
      `A mixture cannot have ${listOf(unmixable, 'or')}.`,
    ...ofGenerators,
    ...groupsOf(
      'Sequences',
      shared.filter((setting) => !isOfChoice(setting)),
    ),
  ];
}

export function settingsReference(): string {
  return markdownDocument([
    '# Settings',
    ...INTRODUCTION,
    '## Facts',
    'These are the settings of a design of [facts](facts.md), and the flags of `tokenloom facts`.',
    ...groupsOf('Facts', settingsOf(factsSchema)),
    '## Edits',
    'These keys stand in each entry of `edits`. [Edits](edits.md) explains them, and they are the flags of `tokenloom edit`.',
    ...groupsOf('Edits', settingsOf(editSchema)),
    '### Training of an edit',
    'These keys stand under `training` in an edit, and have no flags. [Methods of editing](methods.md) explains them.',
    tableOf(settingsOf(editTrainingSchema)),
    '## Sequences',
    'These are the settings of a design of [sequences](sequences.md), and the flags of `tokenloom sequences`.',
    ...sequenceGroups(),
    '## Trial',
    'These keys stand under `trial` in a design of either kind, and are the flags of `tokenloom trial`. See [Trials](trial.md).',
    tableOf(settingsOf(trialSchema)),
    '## Keys that Tokenloom writes',
    'You will see these keys in a saved design. They have no field in the form and no flag, and you need not write them.',
    markdownTable(['Key', 'Default', 'Meaning'], KEYS_WITHOUT_CONTROL),
    '`npm run docs` writes this page from the declarations of the settings.',
  ]);
}

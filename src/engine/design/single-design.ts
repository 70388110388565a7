/** Checks one design of either kind and fills in its defaults. The variants of a sweep are left to `sweep.ts`. */
import { editProblems, editWarnings } from '../edits/rules';
import { editSchema } from '../facts/settings/edit-schema';
import { editTrainingSchema } from '../facts/settings/edit-training';
import { LIMITS } from '../facts/settings/limits';
import { factsProblems, factsWarnings } from '../facts/settings/rules';
import { type FactsDesign, factsSchema } from '../facts/settings/schema';
import { withoutDerivedSizes } from '../sequences/design-generators';
import { KEY_ALIASES, openSequences, spelledOut } from '../sequences/open';
import { type SequencesDesign, sequencesSchema } from '../sequences/schema';
import { isRecord } from '../settings/is-record';
import { quote } from '../settings/message-text';
import { InputError, type Problem, prefixField, withFieldPrefix } from '../settings/problem';
import { defaultsOf, type Values } from '../settings/setting';
import { readJsonText } from '../settings/setting-types';
import { trialProblems, trialSchema } from '../settings/trial';
import { idleSettings, validate } from '../settings/validate';
import { migrated } from './versions';

export type Design = FactsDesign | SequencesDesign;

export interface OpenedDesign {
  readonly design: Design;
  /** Warnings about settings that work, but may not be what the user meant. */
  readonly warnings: readonly Problem[];
}

export const SCHEMAS = { facts: factsSchema, sequences: sequencesSchema };

export type Kind = keyof typeof SCHEMAS;

const isFactsKey = (key: string): boolean => Object.hasOwn(factsSchema.shape, key);
const isSequencesKey = (key: string): boolean =>
  Object.hasOwn(sequencesSchema.shape, key) || Object.hasOwn(KEY_ALIASES, key);

export function isDesignKey(key: string): boolean {
  return isFactsKey(key) || isSequencesKey(key);
}

/** A design that names no kind is taken to be of the kind that more of its keys belong to. */
function kindOf(input: Record<string, unknown>): Kind {
  const keys = Object.keys(input);
  const { kind = keys.filter(isSequencesKey).length > keys.filter(isFactsKey).length ? 'sequences' : 'facts' } = input;
  if (kind === 'facts' || kind === 'sequences') return kind;
  throw new InputError({
    field: 'kind',
    cause: `${quote(kind)} is not a kind of design.`,
    fix: 'Use facts or sequences.',
  });
}

/** Each edit is checked by its own schema first, which names its settings in the messages. */
function checkEdits(edits: unknown): void {
  for (const [place, edit] of (Array.isArray(edits) ? edits.slice(0, LIMITS.edits) : []).entries()) {
    if (!isRecord(edit)) continue;
    const training = readJsonText(edit.training);
    if (isRecord(training)) withFieldPrefix(`edits.${place}.training`, () => validate(editTrainingSchema, training));
    withFieldPrefix(`edits.${place}`, () => validate(editSchema, edit));
  }
}

function checkTrial(trial: unknown): void {
  if (!isRecord(trial)) return;
  const problems = [...trialProblems(validate(trialSchema, trial))];
  if (problems.length > 0) throw new InputError(...problems);
}

function openFacts(input: Record<string, unknown>): OpenedDesign {
  // Behemoth's args.json records two paths, which are no part of a design.
  const { output_dir, graph_path, ...settings } = input;
  checkEdits(settings.edits);
  const design = validate(factsSchema, settings);
  const problemsOfFacts = factsProblems(design);
  const problems = problemsOfFacts.length > 0 ? problemsOfFacts : editProblems(design);
  if (problems.length > 0) throw new InputError(...problems);

  const warnings = [...idleSettings(factsSchema, design), ...factsWarnings(design), ...editWarnings(design)];
  if (graph_path) {
    warnings.push({
      field: 'graph_path',
      cause: 'A design file reads no other files, so the graph comes from the seed.',
      fix: 'To keep the graph of a dataset, run "tokenloom facts -g" with its folder.',
    });
  }
  return { design, warnings };
}

/** Fills in every default without validating the settings. A size that follows from other settings is left out. */
export function withDefaults(input: Values): Values & { readonly kind: Kind } {
  const settings = migrated(input);
  const kind = kindOf(settings);
  const { code_labels, ...own } = kind === 'sequences' ? withoutDerivedSizes(spelledOut(settings)) : settings;
  return { version: settings.version, kind, ...defaultsOf(SCHEMAS[kind]), ...own };
}

/** Migrates and validates a design, but does not expand its sweep. Each variant of a sweep is opened with this too. */
export function openSingleDesign(input: unknown): OpenedDesign {
  if (!isRecord(input)) {
    throw new InputError({
      cause: 'This is not a design.',
      fix: 'A design is JSON or YAML with keys and values, such as {"subjects": 1000}.',
    });
  }
  // `$schema` tells an editor where the JSON Schema is.
  const { $schema, ...settings } = migrated(input);
  withFieldPrefix('trial', () => checkTrial(readJsonText(settings.trial)));
  const { design, warnings } = kindOf(settings) === 'facts' ? openFacts(settings) : openSequences(settings);
  const idle = idleSettings(trialSchema, { ...design, ...design.trial }).map((warning) =>
    prefixField('trial', warning),
  );
  return { design, warnings: [...warnings, ...idle] };
}

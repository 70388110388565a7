import { editProblems, editWarnings, inEdit } from '../edits/rules';
import { editSchema } from '../facts/edit-schema';
import { LIMITS } from '../facts/limits';
import { factsProblems, factsWarnings } from '../facts/rules';
import { type FactsDesign, factsSchema } from '../facts/schema';
import { KEY_ALIASES, openSequences } from '../sequences/open';
import { type SequencesDesign, sequencesSchema } from '../sequences/schema';
import { InputError, type Problem, quote } from '../settings/problem';
import { isRecord } from '../settings/setting';
import { idleSettings, validate } from '../settings/validate';

export type Design = FactsDesign | SequencesDesign;

export interface OpenedDesign {
  readonly design: Design;
  /** What works but deserves a second look. */
  readonly warnings: readonly Problem[];
}

const DESIGN_VERSION = 1;

export const SCHEMAS = { facts: factsSchema, sequences: sequencesSchema };

export type Kind = keyof typeof SCHEMAS;

const isFactsKey = (key: string): boolean => Object.hasOwn(factsSchema.shape, key);
const isSequencesKey = (key: string): boolean =>
  Object.hasOwn(sequencesSchema.shape, key) || Object.hasOwn(KEY_ALIASES, key);

export function isDesignKey(key: string): boolean {
  return isFactsKey(key) || isSequencesKey(key);
}

/** A design that names no kind is of the one that more of its keys belong to. */
export function kindOf(input: Record<string, unknown>): Kind {
  const keys = Object.keys(input);
  const { kind = keys.filter(isSequencesKey).length > keys.filter(isFactsKey).length ? 'sequences' : 'facts' } = input;
  if (kind === 'facts' || kind === 'sequences') return kind;
  throw new InputError({
    field: 'kind',
    cause: `${quote(kind)} is not a kind of design.`,
    fix: 'Use facts or sequences.',
  });
}

function checkVersion(version: unknown): void {
  if (version === undefined || version === DESIGN_VERSION) return;
  const newer = typeof version === 'number' && version > DESIGN_VERSION;
  throw new InputError({
    field: 'version',
    cause: newer
      ? `This design has version ${version}, from a later Tokenloom.`
      : `${quote(version)} is not a version.`,
    fix: newer ? 'Update Tokenloom to open it.' : `Use ${DESIGN_VERSION}, or leave it out.`,
  });
}

/** Each edit is checked by its own schema first, which names its settings in the messages. */
function checkEdits(edits: unknown): void {
  for (const [place, edit] of (Array.isArray(edits) ? edits.slice(0, LIMITS.edits) : []).entries()) {
    try {
      if (isRecord(edit)) validate(editSchema, edit);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(...error.problems.map((problem) => inEdit(place, problem)))
        : error;
    }
  }
}

function openFacts(input: Record<string, unknown>): OpenedDesign {
  // Behemoth's args.json records two paths, which are no part of a design.
  const { output_dir, graph_path, ...settings } = input;
  checkEdits(settings.edits);
  const design = validate(factsSchema, settings);
  const ofFacts = factsProblems(design);
  const problems = ofFacts.length > 0 ? ofFacts : editProblems(design);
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

/** All of `openDesign` but the variants of a sweep, each of which passes through here too. */
export function openSingleDesign(input: unknown): OpenedDesign {
  if (!isRecord(input)) {
    throw new InputError({
      cause: 'This is not a design.',
      fix: 'A design is JSON or YAML with keys and values, such as {"subjects": 1000}.',
    });
  }
  checkVersion(input.version);
  // `$schema` tells an editor where the JSON Schema is.
  const { $schema, ...settings } = input;
  return kindOf(settings) === 'facts' ? openFacts(settings) : openSequences(settings);
}

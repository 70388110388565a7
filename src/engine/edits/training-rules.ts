/** Checks how an edit is to be trained against the edit itself, the design's other edits and the trial's model. */
import type { Edit } from '../facts/settings/edit-schema';
import {
  EDIT_METHODS,
  type EditMethod,
  editTrainingSchema,
  METHOD_LABELS,
  UNLEARNING_METHODS,
} from '../facts/settings/edit-training';
import { LIMITS } from '../facts/settings/limits';
import type { FactsDesign } from '../facts/settings/schema';
import { countOf, formatCount } from '../settings/numbers';
import type { Problem } from '../settings/problem';
import { idleSettings } from '../settings/validate';
import { editFolderName } from './folder-name';
import { modeOf, refuses } from './scope';

/** Why the method cannot train this edit, if it cannot. */
function mismatchOf(method: EditMethod, edit: Edit): Problem | undefined {
  if (method === 'finetune' || method === 'lora') return undefined;
  const mode = modeOf(edit);
  if (method !== 'rome') {
    if (mode === 'forget subjects' || mode === 'forget relationship') return undefined;
    return {
      cause: `${METHOD_LABELS[method]} unlearns facts, and this edit forgets none.`,
      fix: 'Set `forget_subjects_frac` or `single_ft_value`, or use `finetune` or `lora`.',
    };
  }
  if (mode !== 'change' || refuses(edit)) {
    return {
      cause: 'ROME gives single facts new objects, and this edit forgets, refuses or teaches facts.',
      fix: 'Use `finetune` or `lora`.',
    };
  }
  const changed = edit.changes.length || edit.num_ft_overrides;
  if (changed <= LIMITS.romeFacts) return undefined;
  return {
    cause: `ROME writes one fact at a time, and this edit changes ${formatCount(changed)}.`,
    fix: `Change at most ${LIMITS.romeFacts} facts, or use \`finetune\` or \`lora\`.`,
  };
}

export function methodsThatSuit(edit: Edit): EditMethod[] {
  return EDIT_METHODS.filter((method) => !mismatchOf(method, edit));
}

/** The next method that suits an edit, and that no edit of the same data uses yet. Methods of unlearning come first. */
export function untriedMethod({ edits }: FactsDesign, place: number): EditMethod | undefined {
  const edit = edits[place];
  const sameData = edits.filter((other) => editFolderName(other) === editFolderName(edit));
  const suitable = methodsThatSuit(edit);
  const own = suitable.indexOf(edit.training.method);
  const inTurn = [...suitable.slice(own), ...suitable.slice(0, own)];
  const untried = inTurn.filter((method) => !sameData.some(({ training }) => training.method === method));
  return untried.find((method) => UNLEARNING_METHODS.includes(method)) ?? untried.at(0);
}

function layersProblem({ trial }: FactsDesign, { training: { method, layers } }: Edit): Problem | undefined {
  const missing = layers?.find((layer) => layer >= trial.layers);
  if (missing !== undefined) {
    return {
      cause: `The trial's model has ${countOf(trial.layers, 'layer')}, counted from 0, so it has no layer ${missing}.`,
      fix: `Use at most ${trial.layers - 1}, or raise trial.layers.`,
    };
  }
  if (method !== 'rome' || layers === null || layers.length === 1) return undefined;
  return { cause: 'ROME changes exactly one layer.', fix: `Give one, such as ${layers[0]}.` };
}

function afterProblem({ edits }: FactsDesign, place: number): Problem | undefined {
  const { after } = edits[place].training;
  if (after === null) return undefined;
  const fix = edits.length > 1 ? 'Name another edit, or none.' : 'Add another edit, or leave this out.';
  if (after === place) return { cause: 'An edit cannot start from itself.', fix };
  if (after >= edits.length) {
    const cause = `The design has ${countOf(edits.length, 'edit')}, counted from 0, so none has the number ${after}.`;
    return { cause, fix };
  }
  const earlier = new Set([after]);
  for (const other of earlier) earlier.add(edits[other]?.training.after ?? other);
  if (!earlier.has(place)) return undefined;
  return {
    cause: `${earlier.size} edits start from each other in a loop, so none of them can be trained first.`,
    fix: 'Let one of them start from the pretrained model.',
  };
}

/** The fields of these problems are keys of the edit's `training`. */
export function trainingProblems(design: FactsDesign, place: number): Problem[] {
  const edit = design.edits[place];
  const byField = {
    method: mismatchOf(edit.training.method, edit),
    layers: layersProblem(design, edit),
    after: afterProblem(design, place),
  };
  return Object.entries(byField).flatMap(([field, problem]) => (problem ? [{ field, ...problem }] : []));
}

export function trainingWarnings({ trial }: FactsDesign, { training }: Edit): Problem[] {
  const warnings = idleSettings(editTrainingSchema, training);
  if (training.method === 'rome' && (training.layers?.[0] ?? 0) === trial.layers - 1) {
    warnings.push({
      field: 'layers',
      cause:
        "ROME writes at the subject's last token, and from the model's last layer that cannot reach later positions.",
      fix: trial.layers > 1 ? 'Use an earlier layer, unless you mean to show that.' : 'Raise trial.layers.',
    });
  }
  return warnings;
}

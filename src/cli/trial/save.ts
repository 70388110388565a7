/**
 * Saves a trial's model. Like a bundle, it is written aside and then moved into place. Whatever can be refused is
 * refused before training.
 */
import { accessSync, constants, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../../engine/design/design';
import { editPhaseNames } from '../../engine/edits/folder-name';
import type { Content } from '../../engine/formats/bytes/content';
import { InputError } from '../../engine/settings/problem';
import { trialPlanOf } from '../../trial/planning/plan';
import { checkRoom, folderSink } from '../output/disk';
import { filesOfJournal, isOfReplacement, obstacleIn, withReplacement } from '../output/replacement';
import { interruptSignal } from '../output/staging';

const field = '--save-model';
const RESULTS = 'results.json';
/** The pretrained model may have these files, and so may the folder of each edit. */
const MODEL_FILES = ['config.json', 'model.safetensors', 'model.py', 'tokenizer.json', 'tokenizer_config.json'];
/** Besides its weights, a model needs about this much room for each token of its vocabulary, and for all the rest. */
const [BYTES_PER_TOKEN, OTHER_BYTES] = [40, 100_000];

export interface Saving {
  readonly folder: string;
  readonly design: Design;
  readonly force: boolean;
}

const editFoldersOf = (design: Design): string[] => (design.kind === 'facts' ? editPhaseNames(design.edits) : []);

function notOfTrial(path: string): InputError {
  return new InputError({ field, cause: `${path} is not of this trial.`, fix: 'Give a new or empty folder.' });
}

/** The files that the new model may replace. `--force` replaces only what the new trial writes too. */
function replaceableFiles({ folder, design, force }: Saving): Set<string> {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !isOfReplacement(name)) : [];
  if (names.length === 0) return new Set();
  const edits = editFoldersOf(design);
  const holdsModel = names.includes(RESULTS);
  const wasBeingMoved = filesOfJournal(folder).length > 0;
  const ourNames = holdsModel || wasBeingMoved ? [RESULTS, ...MODEL_FILES, ...edits] : [];
  const other = names.find((name) => !ourNames.includes(name));
  if (other !== undefined) throw notOfTrial(join(folder, other));

  const editFiles = edits.flatMap((edit) => MODEL_FILES.map((name) => `${edit}/${name}`));
  const ours = new Set([RESULTS, ...MODEL_FILES, ...editFiles]);
  const obstacle = obstacleIn(folder, [...ours], ours);
  if (obstacle) throw notOfTrial(obstacle);
  if (holdsModel && !force)
    throw new InputError({ field, cause: `${folder} already holds a model.`, fix: 'Add --force to replace it.' });
  for (const edit of edits.filter((name) => names.includes(name))) accessSync(join(folder, edit), constants.W_OK);
  return ours;
}

/** A quota or a limit on the size of files shows only in a write, so files as large as the weights are tried too. */
async function checkRoomForModels({ folder, design }: Saving, fresh: string): Promise<void> {
  const { parameters, shape } = trialPlanOf(design);
  const models = 1 + editFoldersOf(design).length;
  const weights = new Uint8Array(parameters * Float32Array.BYTES_PER_ELEMENT);
  checkRoom(folder, models * (weights.length + shape.vocabSize * BYTES_PER_TOKEN + OTHER_BYTES), 'model');
  for (let model = 0; model < models; model++) await folderSink(fresh).write(`room-${model}`, [weights]);
  rmSync(fresh, { recursive: true });
}

/**
 * Locks the folder while `train` runs, and then saves the files that it gives. Ctrl-C reaches `train` as its signal.
 */
export async function saveModel(
  saving: Saving,
  train: (signal: AbortSignal) => Promise<Readonly<Record<string, Content>>>,
): Promise<void> {
  const { folder } = saving;
  if (folder === '') throw new InputError({ field, cause: 'The path is empty.', fix: 'Give one.' });
  checkRoom(folder, 0);
  const ours = replaceableFiles(saving);
  const signal = interruptSignal();
  await withReplacement(folder, signal, async ({ fresh, confirm, moveIntoPlace }) => {
    await checkRoomForModels(saving, fresh);
    const files = await train(signal);
    confirm();
    for (const [path, content] of Object.entries(files)) await folderSink(fresh).write(path, content.chunks());
    signal.throwIfAborted();
    // A long run gives others time to put files here. Only those in the way matter now.
    const obstacle = obstacleIn(folder, Object.keys(files), ours);
    if (obstacle) throw notOfTrial(obstacle);
    confirm();
    const paths = Object.keys(files).filter((path) => path !== RESULTS);
    moveIntoPlace({ paths, replaced: [...ours].filter((path) => path !== RESULTS), marker: RESULTS });
  });
}

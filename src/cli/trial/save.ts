import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../../engine/design/design';
import { editFolderName } from '../../engine/edits/folder-name';
import type { Content } from '../../engine/formats/content';
import { InputError } from '../../engine/settings/problem';
import { checkRoom, folderSink } from '../output/disk';

const MODEL_FILES = ['config.json', 'model.safetensors', 'results.json', 'tokenizer.json', 'tokenizer_config.json'];

/** Call this before training, so that no run ends in a refusal. `--force` replaces only what the new trial writes too. */
export function checkModelFolder(folder: string, design: Design, force: boolean): void {
  const field = '--save-model';
  if (folder === '') throw new InputError({ field, cause: 'The path is empty.', fix: 'Give one.' });
  checkRoom(folder, 0);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  if (names.length === 0) return;
  const written = [...MODEL_FILES, ...(design.kind === 'facts' ? design.edits.map(editFolderName) : [])];
  const other = names.includes('results.json') ? names.find((name) => !written.includes(name)) : names[0];
  if (other !== undefined)
    throw new InputError({
      field,
      cause: `${join(folder, other)} is not of this trial.`,
      fix: 'Give a new or empty folder.',
    });
  if (!force)
    throw new InputError({ field, cause: `${folder} already holds a model.`, fix: 'Add --force to replace it.' });
}

export async function saveModel(folder: string, files: Readonly<Record<string, Content>>): Promise<void> {
  const sink = folderSink(folder);
  for (const [path, content] of Object.entries(files)) await sink.write(path, content.chunks());
}

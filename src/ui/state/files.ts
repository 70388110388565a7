import { designToJson } from '../../engine/design/design';
import { messageOf } from '../../engine/settings/problem';
import { Bridge } from '../../worker/bridge';
import type { FileApi } from '../../worker/file.worker';
import { createFileWorker } from '../../worker/file-worker';
import type { Opened, PickedFile } from '../../worker/open-files';
import { analyze, closeAnalysis } from './analysis';
import { check, replaceDraft, useDraft } from './design';
import { dismissNotice, notify } from './notices';

const URL_LIFETIME_MILLISECONDS = 60_000;

export function saveBlob(blob: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MILLISECONDS);
}

export function saveDesign(): void {
  const { design } = check(useDraft.getState().draft);
  if (design) saveBlob(new Blob([designToJson(design)], { type: 'application/json' }), 'design.json');
}

const reader = new Bridge<FileApi>(createFileWorker);

/** Opens one file as what it is, or the files of a folder as a dataset. */
async function openPicked(files: readonly PickedFile[]): Promise<void> {
  const name = files[0]?.path.split('/')[0] ?? 'The folder';
  try {
    const opened: Opened = await reader.call((api) => api.open(files));
    if (!opened.design) {
      dismissNotice();
      await analyze({ train: files[0].file, expectations: {} });
      return;
    }
    closeAnalysis();
    replaceDraft(opened.design);
    notify('success', `Opened ${name}`, [...opened.notes, 'Undo brings back your last design.']);
  } catch (error) {
    notify('error', `${name} was not opened`, [...messageOf(error).split('\n'), 'Your design is unchanged.']);
  }
}

export function openFiles(files: readonly File[]): Promise<void> {
  return openPicked(files.map((file) => ({ path: file.webkitRelativePath || file.name, file })));
}

/** A dataset is opened from its top and its `metadata/`, so a dropped folder's other subfolders are not walked. */
async function filesUnder(entry: FileSystemEntry, depth: number): Promise<PickedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  if (depth > 0 && entry.name !== 'metadata') return [];
  const directory = (entry as FileSystemDirectoryEntry).createReader();
  const files: PickedFile[] = [];
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((resolve, reject) => directory.readEntries(resolve, reject));
    if (children.length === 0) return files;
    for (const child of children) files.push(...(await filesUnder(child, depth + 1)));
  }
}

export async function openDropped({ items, files }: DataTransfer): Promise<void> {
  const entry = items[0]?.webkitGetAsEntry();
  await (entry?.isDirectory ? openPicked(await filesUnder(entry, 0)) : openFiles([files[0]]));
}

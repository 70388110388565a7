/** Opens the files and folders that users pick or drop, and saves files to their downloads. */
import { create } from 'zustand';
import { designToJson } from '../../engine/design/design';
import { messageOf } from '../../engine/settings/message-text';
import { Bridge } from '../../worker/bridge';
import { createFileWorker } from '../../worker/create-file-worker';
import type { FileApi } from '../../worker/file.worker';
import type { PickedFile } from '../../worker/file-source';
import type { Opened, OpenedAsDesign } from '../../worker/open-files';
import { startAnalysis } from './analysis';
import { check, replaceDraft, useDraft } from './design';
import { dismissNotice, notify, useNotice } from './notices';
import { showResults } from './results';
import { backToDesign } from './view';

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

/** A table waits here, while the user looks at how it was read. */
export const useTableToReview = create<{ readonly table?: { readonly id: number; readonly file: File } }>(() => ({}));

let openings = 0;

export function showTableReview(file: File | undefined): void {
  useTableToReview.setState({ table: file && { id: ++openings, file } });
}

export const pickedOf = (files: readonly File[]): PickedFile[] =>
  files.map((file) => ({ path: file.webkitRelativePath || file.name, file }));

const nameOf = (files: readonly PickedFile[]): string => files[0]?.path.split('/')[0] ?? 'The folder';

export function analyzeFiles(files: readonly PickedFile[]): Promise<void> {
  dismissNotice();
  return startAnalysis({ name: nameOf(files), request: { files, expectations: {}, choices: {} } });
}

export function showDesign(name: string, { design, notes }: OpenedAsDesign, { isTable = false } = {}): void {
  backToDesign();
  notify('success', `Opened ${name}`, [...notes, 'Undo brings back your last design.']);
  // This comes last, so that a warning that the browser cannot keep so large a design stays in view.
  replaceDraft(design, isTable ? name : undefined);
}

/** Opens one file as what it is, or the files of a folder as a dataset. */
async function openPicked(files: readonly PickedFile[]): Promise<void> {
  const name = nameOf(files);
  try {
    const opened = await reader.call<Opened>((api) => api.open(files));
    dismissNotice();
    showTableReview(opened.kind === 'table' ? files[0].file : undefined);
    if (opened.kind === 'sequences') await analyzeFiles(files);
    if (opened.kind === 'results') showResults(opened.file);
    if (opened.kind === 'experiment') await (await import('./trial-list')).openTrial(name, opened.experiment);
    if (opened.kind !== 'design') return;
    showDesign(name, opened);
    const action = { label: 'Analyze its rows', run: () => void analyzeFiles(files) };
    if (opened.hasRows) useNotice.setState(({ notice }) => ({ notice: notice && { ...notice, action } }));
  } catch (error) {
    notify('error', `${name} was not opened`, [...messageOf(error).split('\n'), 'Your design is unchanged.']);
  }
}

export function openFiles(files: readonly File[]): Promise<void> {
  return openPicked(pickedOf(files));
}

/** A dataset's design and rows are at its top and in these, so a dropped folder's other subfolders are not walked. */
const WALKED = /^(metadata|data|val_data|litdata|train|val|test(_\w+)?)$/;

async function filesUnder(entry: FileSystemEntry, depth: number): Promise<PickedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  if (depth > 0 && !WALKED.test(entry.name)) return [];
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
  await (entry?.isDirectory ? openPicked(await filesUnder(entry, 0)) : openFiles([...files]));
}

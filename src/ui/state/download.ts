/** Downloads a design's bundle as a zip, to a file that the user picks or through the browser's storage. */
import { create } from 'zustand';
import type { Progress } from '../../engine/bundle/writing/progress';
import type { Design } from '../../engine/design/design';
import { messageOf } from '../../engine/settings/message-text';
import type { Exported } from '../../worker/export.worker';
import { freeStorageBytes, sweepExports, writeToStorage } from '../../worker/export-storage';
import { type ExportRequest, exportZip } from '../../worker/exporter';
import { useDraft } from './design';
import { saveBlob } from './files';
import { dismissNotice, notify } from './notices';
import { estimateBytes } from './preview';
import { zipName } from './zip-name';

interface DownloadState {
  readonly compress: boolean;
  /** Whether a download is under way. That starts with the click, before there is progress to show. */
  readonly busy: boolean;
  readonly running?: { readonly name: string; readonly progress: Progress; cancel(): void };
  /** The latest download, until the user closes its summary or changes the design. */
  readonly finished?: Exported & { readonly name: string };
}

export const useDownload = create<DownloadState>(() => ({ compress: false, busy: false }));

// The summary would pass for that of the changed design, and it keeps the charts of that design off the screen.
useDraft.subscribe(({ draft }, before) => {
  if (draft !== before.draft && useDownload.getState().finished) useDownload.setState({ finished: undefined });
});

const NOTHING_SAVED = 'Nothing was saved.';
const NO_STORAGE =
  'This browser gives the page no storage. Leave private browsing, and open the page on localhost or by HTTPS.';
const USE_THE_COMMAND = 'Or use Share, then Copy command; or save the design and run: tokenloom generate design.json';

function isNamed(error: unknown, name: string): boolean {
  return error instanceof Error && error.name === name;
}

type Choice = FileSystemFileHandle | 'no picker' | 'dismissed';

/** Some browsers have no picker, and the others forbid it in a frame. */
async function pickFile(suggestedName: string): Promise<Choice> {
  if (typeof window.showSaveFilePicker !== 'function') return 'no picker';
  try {
    return await window.showSaveFilePicker({ suggestedName, types: [{ accept: { 'application/zip': ['.zip'] } }] });
  } catch (error) {
    return isNamed(error, 'AbortError') ? 'dismissed' : 'no picker';
  }
}

/**
 * Removes a picked file that got no zip, and says what became of it. The dialog empties a file as soon as it is picked,
 * and does not tell the page whether there was one.
 */
async function discard(file: FileSystemFileHandle & { remove?(): Promise<void> }): Promise<string> {
  const size = await file.getFile().then(
    ({ size }) => size,
    () => 0,
  );
  if (size > 0) return `${file.name} is as it was.`;
  const isRemoved = await file.remove?.().then(
    () => true,
    () => false,
  );
  return (
    `${file.name} was ${isRemoved ? 'not saved' : 'left empty'}. If you chose to replace a file of that name, ` +
    'it is lost: the browser empties a file as soon as it is picked.'
  );
}

/** Browsers that withhold storage each fail in their own way. */
async function hasStorage(): Promise<boolean> {
  try {
    return Boolean(await navigator.storage.getDirectory());
  } catch {
    return false;
  }
}

async function exportThroughStorage(request: ExportRequest, name: string): Promise<Exported> {
  if (!(await hasStorage())) throw new Error(NO_STORAGE);
  await sweepExports();
  const room = await freeStorageBytes();
  const write = (by: 'direct access' | 'stream'): Promise<[File, Exported]> =>
    writeToStorage((stored) => exportZip(request, { stored, by }, room));
  // WebKitGTK offers direct access, then refuses it and leaves that file locked. So the stream gets a new one.
  const [file, exported] = await write('direct access').catch((error: unknown) =>
    isNamed(error, 'NotSupportedError') ? write('stream') : Promise.reject(error),
  );
  saveBlob(file, name);
  return exported;
}

function explain(error: unknown): string {
  if (isNamed(error, 'QuotaExceededError')) {
    return "The disk or the browser's storage is full. Free some space, leave private browsing, or try a compressed zip.";
  }
  return messageOf(error);
}

function warnBeforeClosing(event: BeforeUnloadEvent): void {
  event.preventDefault();
}

export async function download(design: Design): Promise<void> {
  if (useDownload.getState().busy) return;
  useDownload.setState({ busy: true, finished: undefined });
  const cancellation = new AbortController();
  let picked: FileSystemFileHandle | undefined;
  try {
    const suggestedName = zipName(design, useDraft.getState().tableName);
    const choice = await pickFile(suggestedName);
    if (choice === 'dismissed') return notify('success', 'Download cancelled', [NOTHING_SAVED]);
    if (choice !== 'no picker') picked = choice;
    const name = picked?.name ?? suggestedName;
    const totalBytes = await estimateBytes(design);
    const started = performance.now();
    const cancel = (): void => cancellation.abort();
    const onBytes = (bytes: number): void => {
      const progress = { bytes, totalBytes, seconds: (performance.now() - started) / 1000 };
      useDownload.setState({ running: { name, progress, cancel } });
    };
    dismissNotice();
    onBytes(0);
    window.addEventListener('beforeunload', warnBeforeClosing);

    const request = {
      design,
      compress: useDownload.getState().compress,
      bytes: totalBytes,
      signal: cancellation.signal,
      onBytes,
    };
    const exported = await (picked ? exportZip(request, { picked }) : exportThroughStorage(request, name));
    useDownload.setState({ finished: { ...exported, name } });
    notify('success', picked ? 'Saved' : 'Sent to your downloads', [name]);
  } catch (error) {
    const outcome = picked ? await discard(picked) : NOTHING_SAVED;
    if (!cancellation.signal.aborted)
      notify('error', 'The download failed', [explain(error), outcome, USE_THE_COMMAND]);
    // What may have been lost has to stay on screen, as an error does.
    else notify(picked ? 'error' : 'success', 'Download cancelled', [outcome]);
  } finally {
    window.removeEventListener('beforeunload', warnBeforeClosing);
    useDownload.setState({ busy: false, running: undefined });
  }
}

import { create } from 'zustand';
import type { Progress } from '../../engine/bundle/progress';
import type { Design } from '../../engine/design/design';
import { bundleName } from '../../engine/design/name';
import { formatBytes } from '../../engine/settings/numbers';
import { messageOf } from '../../engine/settings/problem';
import { freeStorageBytes, sweepExports, writeToStorage } from '../../worker/export-storage';
import { type ExportRequest, exportZip } from '../../worker/exporter';
import { saveBlob } from './files';
import { dismissNotice, notify } from './notices';
import { estimateBytes } from './preview';

interface DownloadState {
  readonly compress: boolean;
  /** From the click on, which is before there is progress to show. */
  readonly busy: boolean;
  readonly running?: { readonly name: string; readonly progress: Progress; cancel(): void };
}

export const useDownload = create<DownloadState>(() => ({ compress: false, busy: false }));

const USE_THE_COMMAND = 'Or use Share, then Copy command; or save the design and run: tokenloom generate design.json';

function isNamed(error: unknown, name: string): boolean {
  return error instanceof Error && error.name === name;
}

/** The file that the user picks, or undefined where the browser has no picker or forbids it, as in a frame. */
async function pickFile(suggestedName: string): Promise<FileSystemFileHandle | undefined> {
  if (typeof window.showSaveFilePicker !== 'function') return undefined;
  try {
    return await window.showSaveFilePicker({ suggestedName, types: [{ accept: { 'application/zip': ['.zip'] } }] });
  } catch (error) {
    if (isNamed(error, 'AbortError')) throw error;
    return undefined;
  }
}

async function exportToPicked(request: ExportRequest, file: FileSystemFileHandle): Promise<void> {
  try {
    await exportZip(request, { file, place: 'picked' });
  } catch (error) {
    // Picking made an empty file under the zip's name. One with content is the user's own, and stays.
    const removable = file as FileSystemFileHandle & { remove?(): Promise<void> };
    await file
      .getFile()
      .then(({ size }) => (size === 0 ? removable.remove?.() : undefined))
      .catch(() => undefined);
    throw error;
  }
}

async function exportThroughStorage(request: ExportRequest, name: string): Promise<void> {
  const { bytes } = request;
  if (!navigator.storage?.getDirectory) throw new DOMException('No storage', 'SecurityError');
  await sweepExports();
  const free = await freeStorageBytes();
  if (!request.compress && bytes > free) {
    throw new Error(
      `It needs ${formatBytes(bytes)}, and this browser has room for ${formatBytes(free)}. Try a compressed zip.`,
    );
  }
  saveBlob(await writeToStorage((file) => exportZip(request, { file, place: 'storage' })), name);
}

function explain(error: unknown): string {
  if (isNamed(error, 'QuotaExceededError')) {
    return "The disk or the browser's storage is full. Free some space, leave private browsing, or try a compressed zip.";
  }
  if (isNamed(error, 'SecurityError')) {
    return 'This browser gives the page no storage. Leave private browsing, and open the page on localhost or by HTTPS.';
  }
  return messageOf(error);
}

function warnBeforeClosing(event: BeforeUnloadEvent): void {
  event.preventDefault();
}

export async function download(design: Design): Promise<void> {
  if (useDownload.getState().busy) return;
  useDownload.setState({ busy: true });
  const cancellation = new AbortController();
  let name = `${bundleName(design)}.zip`;
  try {
    const picked = await pickFile(name);
    name = picked?.name ?? name;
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
    await (picked ? exportToPicked(request, picked) : exportThroughStorage(request, name));
    notify('success', picked ? 'Saved' : 'Sent to your downloads', [name]);
  } catch (error) {
    const cancelled = cancellation.signal.aborted || isNamed(error, 'AbortError');
    if (cancelled) notify('success', 'Download cancelled', ['Nothing was saved.']);
    else notify('error', 'The download failed, and nothing was saved', [explain(error), USE_THE_COMMAND]);
  } finally {
    window.removeEventListener('beforeunload', warnBeforeClosing);
    useDownload.setState({ busy: false, running: undefined });
  }
}

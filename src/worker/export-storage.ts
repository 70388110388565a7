/** Zips on their way to the downloads folder, kept in the browser's origin-private file system. */

const FOLDER = 'exports';
/** No event says that a download has finished copying a file, so a finished zip is kept for this long. */
const KEEP_MILLISECONDS = 10 * 60_000;
/** A busy worker that is ended can hold on to its file for some seconds. */
const RELEASE_MILLISECONDS = 5000;
const END_RECORD_BYTES = 22;
const END_RECORD_SIGNATURE = 0x06054b50;

async function exportsFolder(): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
}

async function mayBeDownloading(handle: FileSystemFileHandle): Promise<boolean> {
  const file = await handle.getFile();
  if (Date.now() - file.lastModified >= KEEP_MILLISECONDS || file.size < END_RECORD_BYTES) return false;
  return new DataView(await file.slice(-END_RECORD_BYTES).arrayBuffer()).getUint32(0, true) === END_RECORD_SIGNATURE;
}

/** Removes what failed exports and closed tabs left behind. A file that some tab is writing is locked, and stays. */
export async function sweepExports(): Promise<void> {
  try {
    const folder = await exportsFolder();
    for await (const handle of folder.values()) {
      const sweep = async (lock: Lock | null): Promise<void> => {
        if (lock && handle.kind === 'file' && !(await mayBeDownloading(handle))) await folder.removeEntry(handle.name);
      };
      // A worker that was just ended can still hold its file; the next sweep gets it.
      await navigator.locks.request(handle.name, { ifAvailable: true }, sweep).catch(() => undefined);
    }
  } catch {
    // Where storage is blocked there is nothing to remove.
  }
}

/**
 * The free space in the browser's storage, or infinity where the browser does not say, as in older WebKit. A write that
 * finds no room still fails cleanly.
 */
export async function freeStorageBytes(): Promise<number> {
  const { quota = Infinity, usage = 0 } = (await navigator.storage.estimate?.().catch(() => undefined)) ?? {};
  return quota - usage;
}

export async function storedFile(name: string): Promise<FileSystemFileHandle> {
  return (await exportsFolder()).getFileHandle(name, { create: true });
}

/** Lets `write` fill the stored file of a new name, and returns that file with its result. If `write` fails, the file is removed. */
export async function writeToStorage<Result>(write: (name: string) => Promise<Result>): Promise<[File, Result]> {
  const name = `${crypto.randomUUID()}.zip`;
  try {
    return await navigator.locks.request(name, async () => {
      const handle = await storedFile(name);
      const result = await write(name);
      return [await handle.getFile(), result];
    });
  } finally {
    await sweepExports();
    setTimeout(sweepExports, RELEASE_MILLISECONDS);
    setTimeout(sweepExports, KEEP_MILLISECONDS + 1000);
  }
}

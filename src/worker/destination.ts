/** The ways in which the export worker can write a zip to disk, behind one interface. */
import type { ZipOutput } from '../engine/formats/zip/zip-container';
import { storedFile } from './export-storage';

/**
 * Where an export worker writes its zip: a file that the user picked, or one in the browser's own storage that is
 * downloaded afterwards. A stored file is given by name, because WebKit cannot post its handle to a worker.
 */
export type Target =
  { readonly picked: FileSystemFileHandle } | { readonly stored: string; readonly by: 'direct access' | 'stream' };

export interface Destination extends ZipOutput {
  finish(): void | Promise<void>;
  abandon(): Promise<void>;
}

/** The part of a worker's FileSystemSyncAccessHandle that is used here; the DOM's types lack it. */
interface SyncAccess {
  write(bytes: Uint8Array, options: { at: number }): number;
  getSize(): number;
  flush(): void;
  close(): void;
}

function storageFull(): DOMException {
  return new DOMException('The browser stored fewer bytes than it was given.', 'QuotaExceededError');
}

/** A private window can run out of room far below its stated quota, and then reports a wrong count instead of throwing. */
function directDestination(access: SyncAccess): Destination {
  let size = 0;
  const writeAt = (at: number, bytes: Uint8Array): void => {
    if (access.write(bytes, { at }) !== bytes.length) throw storageFull();
  };
  return {
    append(bytes) {
      writeAt(size, bytes);
      size += bytes.length;
    },
    overwrite: writeAt,
    finish() {
      access.flush();
      if (access.getSize() !== size) throw storageFull();
      access.close();
    },
    abandon: async () => access.close(),
  };
}

/** The browser writes to a file of its own, and puts that in place only when the stream closes. */
function streamDestination(stream: FileSystemWritableFileStream): Destination {
  let size = 0;
  // Given a view, WebKit writes the whole buffer behind it.
  const write = (bytes: Uint8Array): Promise<void> =>
    stream.write(bytes.length === bytes.buffer.byteLength ? (bytes as Uint8Array<ArrayBuffer>) : new Uint8Array(bytes));
  return {
    append(bytes) {
      size += bytes.length;
      return write(bytes);
    },
    async overwrite(position, bytes) {
      await stream.seek(position);
      await write(bytes);
      await stream.seek(size);
    },
    finish: () => stream.close(),
    abandon: () => stream.abort(),
  };
}

/** Throws a NotSupportedError if the browser cannot write in the way that was asked for. */
export async function openDestination(target: Target): Promise<Destination> {
  if ('picked' in target) return streamDestination(await target.picked.createWritable());
  const file: Partial<FileSystemFileHandle & { createSyncAccessHandle(): Promise<SyncAccess> }> = await storedFile(
    target.stored,
  );
  if (target.by === 'stream' && file.createWritable) return streamDestination(await file.createWritable());
  if (target.by === 'direct access' && file.createSyncAccessHandle)
    return directDestination(await file.createSyncAccessHandle());
  throw new DOMException('This browser cannot write to its storage.', 'NotSupportedError');
}

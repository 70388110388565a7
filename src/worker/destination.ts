/** Where an export worker writes its zip. */
export interface Target {
  readonly file: FileSystemFileHandle;
  /** A file that the user picked, or one in the browser's own storage that is downloaded afterwards. */
  readonly place: 'picked' | 'storage';
}

export interface Destination {
  append(bytes: Uint8Array): void | Promise<void>;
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
function storageDestination(access: SyncAccess): Destination {
  let size = 0;
  return {
    append(bytes) {
      if (access.write(bytes, { at: size }) !== bytes.length) throw storageFull();
      size += bytes.length;
    },
    finish() {
      access.flush();
      if (access.getSize() !== size) throw storageFull();
      access.close();
    },
    abandon: async () => access.close(),
  };
}

export async function openDestination({ file, place }: Target): Promise<Destination> {
  if (place === 'storage') {
    const inWorker = file as FileSystemFileHandle & { createSyncAccessHandle(): Promise<SyncAccess> };
    return storageDestination(await inWorker.createSyncAccessHandle());
  }
  // The browser writes to a file of its own, and puts that in place of the picked one only when the stream closes.
  const stream = await file.createWritable();
  return {
    append: (bytes) => stream.write(bytes as Uint8Array<ArrayBuffer>),
    finish: () => stream.close(),
    abandon: () => stream.abort(),
  };
}

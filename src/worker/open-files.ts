import { BlobReader } from '@zip.js/zip.js/lib/zip-core.js';
import { kindOfFile } from '../engine/datasets/file-kind';
import { openDataset } from '../engine/datasets/open-dataset';
import { checkTableSize, readTable } from '../engine/datasets/table';
import { type Design, type OpenedDesign, openDesign } from '../engine/design/design';
import { checkDesignSize, openDesignFile } from '../engine/design/design-file';
import { type Archive, withoutWrappingFolder } from '../engine/reading/archive';
import { zipArchive } from '../engine/reading/zip-archive';
import { describeProblem } from '../engine/settings/problem';
import { sourceOfFile } from './file-source';
import { hasherFactory } from './hasher';

const SNIFFED_BYTES = 4096;
/** Behemoth's 500 repeats, the default, would make a spreadsheet of a few thousand cells a large download. */
const TABLE_SETTINGS = { kind: 'facts', repeats: 10, shuffle: true };

export interface PickedFile {
  readonly path: string;
  readonly file: File;
}

export interface Opened {
  /** Absent for a file of sequences, which is analyzed instead. */
  readonly design?: Design;
  readonly notes: readonly string[];
}

function folderArchive(picked: readonly PickedFile[]): Archive {
  const files = withoutWrappingFolder(picked.map(({ path, file }) => [path, file] as const));
  return {
    sizes: new Map(Array.from(files, ([path, { size }]) => [path, size])),
    async read(path, onChunk) {
      const file = files.get(path);
      for await (const chunk of file ? sourceOfFile(file).stream() : []) onChunk(chunk);
    },
  };
}

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
const withNotes = ({ design, warnings }: OpenedDesign, notes: string[] = []): Opened => ({
  design,
  notes: [...notes, ...warnings.map(describeProblem)],
});

export async function open(picked: readonly PickedFile[]): Promise<Opened> {
  if (picked.length !== 1 || picked[0].path.includes('/'))
    return withNotes(await openDataset(folderArchive(picked), await hasherFactory()));
  const { file } = picked[0];
  switch (kindOfFile(file.name, await bytesOf(file.slice(0, SNIFFED_BYTES)))) {
    case 'sequences':
      return { notes: [] };
    case 'zip':
      return withNotes(await openDataset(await zipArchive(file.name, new BlobReader(file)), await hasherFactory()));
    case 'table': {
      checkTableSize(file.size);
      const { settings, notes } = readTable(await bytesOf(file));
      return withNotes(openDesign({ ...TABLE_SETTINGS, ...settings }), notes);
    }
    case 'design':
      checkDesignSize(file.size);
      return withNotes(openDesignFile(await bytesOf(file)));
  }
}

/**
 * Works out what the files that a user picked or dropped are, and opens them if they are a design, dataset or results.
 */
import { MANIFEST_PATH } from '../engine/bundle/manifest';
import { kindOfFile } from '../engine/datasets/file-kind';
import { openDataset } from '../engine/datasets/open-dataset';
import type { Design, OpenedDesign } from '../engine/design/design';
import { checkDesignSize, openDesignFile } from '../engine/design/design-file';
import { describeWithLabels } from '../engine/design/labels';
import type { Folder } from '../engine/reading/archive';
import { newReading } from '../engine/reading/reading';
import { bytesOf } from '../engine/reading/source';
import { unpack } from '../engine/reading/unpack';
import { formatsIn, mainFileIn } from '../engine/sequence-files/bundle-splits';
import { isNpz, SEQUENCE_LIMIT } from '../engine/sequence-files/sequence-file';
import { formatBytes } from '../engine/settings/numbers';
import { InputError } from '../engine/settings/problem';
import { openResults, type ResultsContent } from '../trial/results/results-file';
import { folderOfFiles, type PickedFile, sourceOfFile } from './file-source';
import { hasherFactory } from './hasher';

/** Results are read as one string, and the longest that every browser can hold is a little above this. */
const MAX_RESULTS_BYTES = 500_000_000;

export interface OpenedAsDesign {
  readonly kind: 'design';
  readonly design: Design;
  readonly notes: readonly string[];
  /** Whether the design came from a bundle with rows of tokens, which can be analyzed too. */
  readonly hasRows: boolean;
}

/** A table is reviewed before it becomes the design, and sequences are analyzed instead. */
export type Opened = OpenedAsDesign | { readonly kind: 'table' | 'sequences' } | ResultsContent;

export function asDesign({ design, warnings }: OpenedDesign, hasRows = false): OpenedAsDesign {
  return { kind: 'design', design, notes: warnings.map(describeWithLabels), hasRows };
}

function checkResultsSize(bytes: number): void {
  if (bytes <= MAX_RESULTS_BYTES) return;
  throw new InputError({
    cause: `The file is larger than the ${formatBytes(MAX_RESULTS_BYTES)} of results that the page can open.`,
    fix: 'Run the trial with fewer runs, variants or edits, or read the table that its --csv writes.',
  });
}

async function openFolder(folder: Folder): Promise<Opened> {
  const hasRows = formatsIn(folder).length > 0;
  const isDataset = [...folder.sizes.keys()].some((path) => path === MANIFEST_PATH || path.startsWith('metadata/'));
  if (!isDataset && (hasRows || mainFileIn(folder) !== undefined)) return { kind: 'sequences' };
  return asDesign(await openDataset(folder, await hasherFactory()), hasRows && folder.sizes.has(MANIFEST_PATH));
}

export async function open(picked: readonly PickedFile[]): Promise<Opened> {
  if (picked.length !== 1 || picked[0].path.includes('/')) return openFolder(folderOfFiles(picked));
  const file = sourceOfFile(picked[0].file);
  const unpacked = await unpack(file, SEQUENCE_LIMIT, newReading());
  if (unpacked.format === 'zip' && !isNpz(file.name, unpacked.folder)) return openFolder(unpacked.folder);
  const kind = await kindOfFile(unpacked);
  if (kind === 'table' || kind === 'sequences') return { kind };
  const checkSize = kind === 'results' ? checkResultsSize : checkDesignSize;
  checkSize(unpacked.source.size);
  const bytes = await bytesOf(unpacked.source, checkSize);
  return kind === 'results' ? openResults(file.name, bytes) : asDesign(openDesignFile(bytes));
}

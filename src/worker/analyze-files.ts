/** Reads and measures a user's files of sequences, inside the file worker. */
import type { Expectations } from '../engine/analysis/measures/checks';
import type { Preview } from '../engine/analysis/preview';
import { type SampleRow, sampleOf } from '../engine/analysis/sequences/sample-rows';
import { filePreview } from '../engine/analysis/sequences/sequences-preview';
import { sumOf } from '../engine/arithmetic/sum';
import type { Choices } from '../engine/reading/choices';
import { newReading, type Reading } from '../engine/reading/reading';
import { mainFileIn, type Splits, splitsIn, splitsOfFile, withAdded } from '../engine/sequence-files/bundle-splits';
import { type FileReading, surveyFiles } from '../engine/sequence-files/survey-files';
import { folderOfFiles, type PickedFile, sourceOfFile } from './file-source';
import { type Refusal, refusalOf } from './refusal';

const SHOWN_ROWS = 200;
const SHOWN_TOKENS = 4096;
const PROGRESS_STEP = 0.01;

export interface AnalysisRequest {
  /** A file, a file with its lengths or mask, or a bundle. */
  readonly files: readonly PickedFile[];
  readonly val?: readonly PickedFile[];
  readonly lengths?: File;
  readonly mask?: File;
  readonly expectations: Expectations;
  readonly choices: Choices;
}

export interface FileAnalysis {
  /** How the bundle was read, if the files are one. */
  readonly bundle: Reading;
  readonly readings: readonly FileReading[];
  readonly preview?: Preview;
  readonly firstRows: readonly SampleRow[];
  readonly refusal?: Refusal;
}

export async function analyze(request: AnalysisRequest, onProgress: (share: number) => void): Promise<FileAnalysis> {
  const { choices, expectations } = request;
  const [bundle, readings]: [Reading, FileReading[]] = [newReading(), []];
  let [read, total, shown] = [0, Infinity, 0];
  const onBytes = (bytes: number): void => {
    read += bytes;
    if (read / total < shown + PROGRESS_STEP) return;
    shown = read / total;
    onProgress(Math.min(1, shown));
  };
  const splitsOf = (files: readonly PickedFile[], reading: Reading): Promise<Splits> => {
    const folder = folderOfFiles(files, onBytes);
    const main = files.length === 1 ? [...folder.sizes.keys()][0] : mainFileIn(folder);
    return main === undefined ? splitsIn(folder, choices, reading) : splitsOfFile(folder, main, choices, reading);
  };
  try {
    const [lengths, mask] = [request.lengths, request.mask].map((file) => file && sourceOfFile(file));
    const val = request.val && (await splitsOf(request.val, newReading())).train;
    const splits = withAdded(await splitsOf(request.files, bundle), { val, lengths, mask });
    // The training split is read twice.
    const sizes = [splits.train, ...Object.values(splits)].flat().map(({ source }) => source.size);
    [read, total] = [0, sumOf(sizes)];
    const surveyed = await surveyFiles(splits, expectations, choices, readings);
    const firstRows = Array.from({ length: Math.min(SHOWN_ROWS, surveyed.sample.rows) }, (_, row) =>
      sampleOf(surveyed.sample, row, SHOWN_TOKENS),
    );
    return { bundle, readings, firstRows, preview: filePreview(surveyed) };
  } catch (error) {
    return { bundle, readings, firstRows: [], refusal: refusalOf(error) };
  }
}

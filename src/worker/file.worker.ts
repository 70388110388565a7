import { expose } from 'comlink';
import type { Preview } from '../engine/analysis/chart';
import type { Expectations } from '../engine/analysis/checks';
import { filePreview } from '../engine/analysis/sequences-preview';
import { surveyFiles } from '../engine/sequence-files/survey-files';
import { sourceOfFile } from './file-source';
import { open } from './open-files';

export interface FileAnalysis {
  readonly preview: Preview;
  readonly notes: readonly string[];
}

/** Reads the files that users bring, away from the page and from the previews. */
const api = {
  open,
  async analyze(
    train: File,
    val: File | undefined,
    expectations: Expectations,
    onBytes: (bytes: number) => void,
  ): Promise<FileAnalysis> {
    const splits = { train: [sourceOfFile(train, onBytes)], val: val ? [sourceOfFile(val, onBytes)] : [] };
    const surveyed = await surveyFiles(splits, expectations);
    return { preview: filePreview(surveyed), notes: surveyed.notes };
  },
};

export type FileApi = typeof api;

expose(api);

/** Reads a table of facts in the file worker, for the user to review before it becomes the design. */
import { describeGraph, readTable } from '../engine/datasets/tables/read-table';
import { openDesign } from '../engine/design/design';
import type { Choices } from '../engine/reading/choices';
import { newReading, type Reading } from '../engine/reading/reading';
import { sourceOfFile } from './file-source';
import { asDesign, type OpenedAsDesign } from './open-files';
import { type Refusal, refusalOf } from './refusal';

/** Behemoth's 500 repeats, the default, would make a spreadsheet of a few thousand cells a large download. */
const TABLE_SETTINGS = { kind: 'facts', repeats: 10, shuffle: true };

export interface TableReview {
  readonly reading: Reading;
  /** How many facts the table has, unless it was refused. */
  readonly summary?: string;
  readonly refusal?: Refusal;
}

/** The graph can be millions of numbers, so it stays here until the user accepts it. */
let reviewed: OpenedAsDesign | undefined;

export async function reviewTable(file: File, choices: Choices): Promise<TableReview> {
  const reading = newReading();
  reviewed = undefined;
  try {
    const graph = await readTable(sourceOfFile(file), choices, reading);
    reviewed = asDesign(openDesign({ ...TABLE_SETTINGS, ...graph.settings }));
    return { reading, summary: describeGraph(graph) };
  } catch (error) {
    return { reading, refusal: refusalOf(error) };
  }
}

/** The design of the last review. */
export function acceptTable(): OpenedAsDesign {
  if (!reviewed) throw new Error('The table has not been read. Open it again.');
  return reviewed;
}

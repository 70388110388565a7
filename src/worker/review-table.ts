/** Reads a table of facts in the file worker, for the user to review before it becomes the design. */
import { describeGraph, readTable } from '../engine/datasets/tables/read-table';
import { openDesign } from '../engine/design/design';
import { withLabels } from '../engine/design/labels';
import type { FactsDesign } from '../engine/facts/settings/schema';
import type { Choices } from '../engine/reading/choices';
import { newReading, type Reading } from '../engine/reading/reading';
import { InputError } from '../engine/settings/problem';
import type { Values } from '../engine/settings/setting';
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

type Language = FactsDesign['language'];

/** Numbered words can stand for any names, so a table that English cannot write opens in those, with the reason. */
function designOfTable(graph: Values, language: Language): OpenedAsDesign {
  try {
    return asDesign(openDesign({ ...TABLE_SETTINGS, ...graph, language }));
  } catch (error) {
    if (language === 'numbered' || !(error instanceof InputError)) throw error;
    const opened = designOfTable(graph, 'numbered');
    const reason = withLabels(`It is in numbered words, since English cannot write it. ${error.problems[0].cause}`);
    return { ...opened, notes: [reason, ...opened.notes] };
  }
}

export async function reviewTable(file: File, choices: Choices, language: Language): Promise<TableReview> {
  const reading = newReading();
  reviewed = undefined;
  try {
    const graph = await readTable(sourceOfFile(file), choices, reading);
    reviewed = designOfTable(graph.settings, language);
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

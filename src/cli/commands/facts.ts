/** `tokenloom facts` writes a bundle of facts from flags, on a new graph or on that of a table or dataset. */
import { type Command, Option } from 'commander';
import { openDesign } from '../../engine/design/design';
import { type FactsDesign, factsSchema, GRAPH_KEYS } from '../../engine/facts/settings/schema';
import type { Choices } from '../../engine/reading/choices';
import { newReading } from '../../engine/reading/reading';
import { sourceOfBytes } from '../../engine/reading/source';
import { InputError } from '../../engine/settings/problem';
import { flagOf, settingsOf } from '../../engine/settings/setting';
import { validate } from '../../engine/settings/validate';
import { withArchive } from '../archive';
import { readSmallFile } from '../files';
import { addSettingFlags, givenSettings } from '../flags';
import { createHasher } from '../hasher';
import { addWritingFlags, type WritingFlags, writeDesign } from '../output/write-design';
import { printReading, tableOptions } from '../reading-flags';
import { printProblem } from '../terminal';

const TABLE_NAME = /\.([ct]sv|jsonl|nt|xlsx|parquet)(\.gz)?$/i;

interface FactsFlags extends WritingFlags, Choices {
  readonly graphPath?: string;
  readonly table?: string;
}

async function graphOfTable(path: string, choices: Choices): Promise<Partial<FactsDesign>> {
  const { describeGraph, readTable, TABLE_LIMIT } = await import('../../engine/datasets/tables/read-table');
  const { checkSize } = await import('../../engine/reading/unpack');
  const bytes = await readSmallFile(path, 'Give a table, such as a CSV file.', (size, counted) =>
    checkSize(size, TABLE_LIMIT, counted),
  );
  const reading = newReading();
  const graph = await readTable(sourceOfBytes(path, bytes), choices, reading);
  printReading(path, reading, `Found ${describeGraph(graph)}.`);
  return graph.settings;
}

async function graphOfDataset(path: string, asksQuestions: boolean): Promise<Partial<FactsDesign>> {
  const datasets = await import('../../engine/datasets/open-dataset');
  const { graph, corpus } = await withArchive(
    path,
    (archive) => datasets.graphOfDataset(archive, createHasher),
    'metadata',
  );
  const keepsAskedSubjects = asksQuestions && corpus.questions_entity_frac !== undefined;
  return keepsAskedSubjects ? { ...graph, questions_entity_frac: corpus.questions_entity_frac } : graph;
}

/** The given settings on top of an existing graph, whose own settings they may repeat but not change. */
async function withGraph(given: Record<string, unknown>, flags: FactsFlags): Promise<Record<string, unknown>> {
  const path = flags.table ?? flags.graphPath;
  const isTable = flags.table !== undefined || TABLE_NAME.test(path ?? '');
  const unused = isTable ? undefined : tableOptions().find((option) => option.attributeName() in flags);
  if (unused) printProblem('warning', `${unused.long} does nothing without --table.`);
  if (path === undefined) return given;
  const asked = validate(factsSchema, given);
  const graph = await (isTable ? graphOfTable(path, flags) : graphOfDataset(path, asked.questions_frac > 0));
  const existing = validate(factsSchema, { ...graph, stored_graph: null });
  const conflicts = GRAPH_KEYS.filter((key) => key in given && asked[key] !== existing[key]).map((key) => ({
    field: key,
    cause: `The graph in ${path} has ${existing[key]}, not ${asked[key]}.`,
    fix: `Leave ${flagOf(key)} out.`,
  }));
  if (conflicts.length > 0) throw new InputError(...conflicts);
  return { ...graph, ...given };
}

export function addFactsCommand(program: Command): void {
  const settings = settingsOf(factsSchema);
  const command = program
    .command('facts')
    .description("write a bundle of facts from flags, which include those of Behemoth's create_data.py")
    .optionsGroup('Graph:')
    .option('-g, --graph-path <dataset>', 'Keep the graph and token IDs of an existing dataset, a folder or zip.')
    .addOption(
      new Option(
        '--table <file>',
        'Take the facts from a table: CSV, TSV, JSON, N-Triples, Parquet or .xlsx.',
      ).conflicts('graphPath'),
    );
  addSettingFlags(command, settings);
  for (const option of tableOptions()) command.addOption(option.helpGroup('Reading the table:'));
  addWritingFlags(command).action(async (flags: FactsFlags) => {
    await writeDesign(
      openDesign(await withGraph({ kind: 'facts', ...givenSettings(command, settings) }, flags)),
      flags,
    );
  });
}

import { type Command, Option } from 'commander';
import type { TableLayout } from '../../engine/datasets/table';
import { openDesign } from '../../engine/design/design';
import { type FactsDesign, factsSchema, GRAPH_KEYS } from '../../engine/facts/schema';
import { InputError } from '../../engine/settings/problem';
import { flagOf, settingsOf } from '../../engine/settings/setting';
import { validate } from '../../engine/settings/validate';
import { withArchive } from '../archive';
import { readSmallFile } from '../files';
import { addSettingFlags, givenSettings } from '../flags';
import { createHasher } from '../hasher';
import { addWritingFlags, type WritingFlags, writeDesign } from '../output/write-design';
import { printProblem } from '../terminal';

interface FactsFlags extends WritingFlags {
  readonly graphPath?: string;
  readonly table?: string;
  readonly tableLayout?: TableLayout;
}

async function graphOfTable(path: string, layout: TableLayout | undefined): Promise<Partial<FactsDesign>> {
  const { checkTableSize, readTable } = await import('../../engine/datasets/table');
  const { settings, notes } = readTable(await readSmallFile(path, 'Give a CSV or TSV file.', checkTableSize), layout);
  for (const note of notes) printProblem('warning', `${path}: ${note}`);
  return settings;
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
  if (path === undefined) return given;
  const asked = validate(factsSchema, given);
  const isTable = flags.table !== undefined || /\.[ct]sv$/i.test(path);
  const graph = await (isTable
    ? graphOfTable(path, flags.tableLayout)
    : graphOfDataset(path, asked.questions_frac > 0));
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
    .addOption(new Option('--table <file>', 'Take the facts from a CSV or TSV file.').conflicts('graphPath'))
    .addOption(
      new Option('--table-layout <name>', 'What a row of that file is, if it is misjudged.').choices([
        'subjects',
        'triples',
      ]),
    );
  addSettingFlags(command, settings);
  addWritingFlags(command).action(async (flags: FactsFlags) => {
    await writeDesign(
      openDesign(await withGraph({ kind: 'facts', ...givenSettings(command, settings) }, flags)),
      flags,
    );
  });
}

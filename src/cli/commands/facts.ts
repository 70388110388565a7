import type { Command } from 'commander';
import { openDesign } from '../../engine/design/design';
import { factsSchema, GRAPH_KEYS } from '../../engine/facts/schema';
import { InputError } from '../../engine/settings/problem';
import { flagOf, settingsOf } from '../../engine/settings/setting';
import { validate } from '../../engine/settings/validate';
import { withArchive } from '../archive';
import { addSettingFlags, givenSettings } from '../flags';
import { addWritingFlags, type WritingFlags, writeDesign } from '../output/write-design';

/** The given settings on top of the graph of an existing dataset, which they may repeat but not change. */
async function withGraphOf(path: string, given: Record<string, unknown>): Promise<Record<string, unknown>> {
  const { readExistingDataset } = await import('../../engine/design/existing-dataset');
  const existing = await withArchive(path, readExistingDataset, 'metadata');
  const asked = validate(factsSchema, given);
  const conflicts = GRAPH_KEYS.filter((key) => key in given && asked[key] !== existing[key]).map((key) => ({
    field: key,
    cause: `The graph in ${path} has ${existing[key]}, not ${asked[key]}.`,
    fix: `Leave ${flagOf(key)} out.`,
  }));
  if (conflicts.length > 0) throw new InputError(...conflicts);

  const askedSubjects = existing.stored_graph?.question_subjects.length ?? 0;
  const keepsAskedSubjects = askedSubjects > 0 && asked.questions_frac > 0;
  const sameSubjects = keepsAskedSubjects && { questions_entity_frac: askedSubjects / Number(existing.subjects) };
  return { ...sameSubjects, ...existing, ...given };
}

export function addFactsCommand(program: Command): void {
  const settings = settingsOf(factsSchema);
  const command = program
    .command('facts')
    .description("write a bundle of facts from flags, which include those of Behemoth's create_data.py")
    .optionsGroup('Graph:')
    .option('-g, --graph-path <dataset>', 'Keep the graph and token IDs of an existing dataset, a folder or zip.');
  addSettingFlags(command, settings);
  addWritingFlags(command).action(async (flags: WritingFlags & { graphPath?: string }) => {
    const given = { kind: 'facts', ...givenSettings(command, settings) };
    await writeDesign(
      openDesign(flags.graphPath === undefined ? given : await withGraphOf(flags.graphPath, given)),
      flags,
    );
  });
}

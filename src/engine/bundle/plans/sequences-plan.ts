/** Lists the files of a bundle of sequences. */
import { describeOverlap, overlapsOf } from '../../analysis/measures/overlap';
import type { Effort } from '../../analysis/preview';
import { stageIssues } from '../../analysis/sequences/stage-counts';
import { designToJson } from '../../design/design';
import { ByteWriter } from '../../formats/bytes/byte-writer';
import { jsonContent, textContent } from '../../formats/bytes/content';
import { JsonlWriter } from '../../formats/rows/jsonl';
import type { TokenSplit } from '../../formats/rows/token-split';
import type { Batch, Batches } from '../../rows/batch';
import { checkSplits, type SequencesDataset, type Split } from '../../sequences/dataset';
import { generatorsOf, soleGenerator } from '../../sequences/design-generators';
import { RowMeter } from '../../sequences/features';
import type { SequencesDesign } from '../../sequences/schema';
import { isByComplexity, type Stage } from '../../sequences/stages';
import { readBy } from '../../settings/formats';
import type { Problem } from '../../settings/problem';
import { sequencesCard, usage } from '../cards/sequences-card';
import { formatGroups } from './format-files';
import { type BundlePlan, bundlePlanOf, contentGroups, countBytes, type FileGroup, type PlannedFile } from './plan';
import { loaderScript, scoringScripts, splitScoring } from './scoring-files';
import { shardName, splitFiles } from './split-files';

function tokenSplitOf(split: Split): TokenSplit {
  const { design, name, rows, shards, width, ragged } = split;
  const layout = {
    vocabSize: design.vocab_size,
    padToken: design.pad_token,
    padding: design.padding,
    features: design.include_features,
  };
  return {
    ...layout,
    name,
    rows,
    shards,
    width,
    ragged,
    labelled: split.labelled,
    seed: design.seed,
    startToken: soleGenerator(design)?.endToken?.(design) ?? 0,
    spell: (token) => ` ${token}`,
    batches: (from, to) => split.batches(from, to),
  };
}

/** Each batch, with the places of the rows that a stage takes. */
async function* takenRows(batches: Batches, stage: Stage, train: Split): AsyncIterable<[Batch, number[]]> {
  const meter = new RowMeter();
  for await (const batch of batches) {
    const rows = Array.from({ length: batch.rows }, (_, row) => row);
    yield [
      batch,
      rows.filter((row) =>
        train.isIn(stage, batch.firstRow + row, meter.measure(batch.tokensOf(row)).features(train.design.vocab_size)),
      ),
    ];
  }
}

function stageFiles(split: Split, stage: Stage, withRows: boolean): FileGroup[] {
  const train = tokenSplitOf(split);
  const named = (ending: string) => (shard: number) =>
    shardName(`curriculum/${stage.name}`, ending, shard, train.shards);
  const indexes = splitFiles(train, {
    pathOf: named('.indexes.txt'),
    async *encode(batches, _, tally) {
      const writer = new ByteWriter();
      const count = `stage_${stage.name}_rows`;
      for await (const [batch, rows] of takenRows(batches, stage, split)) {
        for (const row of rows) writer.integer(batch.firstRow + row).text('\n');
        tally[count] = (tally[count] ?? 0) + rows.length;
        yield writer.take();
      }
    },
  });
  const rowFiles = splitFiles(train, {
    pathOf: named('.jsonl'),
    async *encode(batches) {
      const writer = new JsonlWriter({ ...train, width: Math.min(train.width, stage.max_length ?? Infinity) });
      for await (const [batch, rows] of takenRows(batches, stage, split)) {
        for (const row of rows) writer.writeRow(batch, row, `, "index": ${batch.firstRow + row}`);
        yield writer.take();
      }
    },
  });
  return withRows ? [indexes, { ...rowFiles, format: 'jsonl' }] : [indexes];
}

function trainingPlan(design: SequencesDesign): object {
  const { schedule_type, initial_weight, final_weight, annealing_steps, initial_bits, final_bits, schedule_steps } =
    design;
  let nextStep = 0;
  const stages = design.stages.map((stage) => {
    nextStep += stage.steps;
    return {
      ...stage,
      first_step: nextStep - stage.steps,
      truncate_to: (isByComplexity(stage) && stage.max_length) || null,
    };
  });
  return {
    version: 1,
    stages,
    kl_annealing: { schedule_type, initial_weight, final_weight, annealing_steps },
    free_bits: { initial_bits, final_bits, schedule_steps },
  };
}

function generatorFiles(files: Record<string, unknown>): FileGroup[] {
  return contentGroups(
    Object.fromEntries(Object.entries(files).map(([name, value]) => [name, textContent(`${JSON.stringify(value)}\n`)])),
  );
}

/** Every bundle is sized before it is written, so splits that cannot be kept apart are refused here. */
function cardFile(dataset: SequencesDataset, splits: readonly TokenSplit[]): FileGroup {
  const fileOf = (effort: Effort): PlannedFile => ({
    path: 'README.md',
    async *chunks() {
      await checkSplits(dataset);
      yield new TextEncoder().encode(await sequencesCard(dataset, splits, effort));
    },
  });
  const files = [fileOf('thorough')];
  return {
    files,
    estimate: async () => ({ ...(await countBytes([fileOf('quick')])), exact: false }),
    measure: () => countBytes(files),
  };
}

async function warningsOf(dataset: SequencesDataset): Promise<Problem[]> {
  const leaks = (await overlapsOf(dataset)).filter(({ shared }) => shared > 0);
  const fix = 'Turn it on to keep the splits apart.';
  return [
    ...leaks.map((leak) => ({ field: 'disjoint_splits', cause: describeOverlap(leak), fix })),
    ...(await stageIssues(dataset)).map(({ message, advice }) => ({ field: 'stages', cause: message, fix: advice })),
  ];
}

export function sequencesPlan(dataset: SequencesDataset): BundlePlan {
  const { design } = dataset;
  const splits = dataset.splits.map(tokenSplitOf);
  const counts = {
    vocab_size: design.vocab_size,
    ...Object.fromEntries(
      splits.flatMap(({ name, rows, width }) => [
        [`${name}_rows`, rows],
        [`${name}_max_length`, width],
      ]),
    ),
  };
  const plan = bundlePlanOf(design.kind, counts, [
    ...contentGroups({
      'design.json': textContent(designToJson(design)),
      ...loaderScript(),
      'training_plan.json': jsonContent(trainingPlan(design)),
    }),
    ...generatorsOf(design).flatMap((generator) => generatorFiles(generator.files?.(design) ?? {})),
    cardFile(dataset, splits),
    ...(readBy(design.formats, 'loader.py').length > 0
      ? [...contentGroups(scoringScripts()), splitScoring(dataset)]
      : []),
    ...formatGroups(design.formats, splits, true),
    ...design.stages.flatMap((stage) => stageFiles(dataset.train, stage, design.formats.includes('jsonl'))),
  ]);
  return { ...plan, training: () => usage(dataset), warnings: () => warningsOf(dataset) };
}

import { designToJson } from '../design/design';
import { ByteWriter } from '../formats/byte-writer';
import { jsonContent, textContent } from '../formats/content';
import { JsonlWriter, type RowLayout } from '../formats/jsonl';
import type { Batch, Batches } from '../sequences/batch';
import type { SequencesDataset, Split } from '../sequences/dataset';
import { RowMeter } from '../sequences/features';
import type { SequencesDesign } from '../sequences/schema';
import { isByComplexity, lengthInStage, type Stage, stageTakes } from '../sequences/stages';
import { type BundlePlan, contentGroups, countBytes, type FileGroup, planOf } from './plan';
import { sequencesCard } from './sequences-card';
import { countingTokens, splitFiles } from './split-files';

function layoutOf(design: SequencesDesign, width: number): RowLayout {
  const padding = design.padding ? { width, token: design.pad_token } : undefined;
  return { vocabSize: design.vocab_size, padding, features: design.include_features };
}

function jsonlFiles(split: Split): FileGroup {
  return splitFiles(split, split.name, '.jsonl', async function* (batches, tally) {
    const writer = new JsonlWriter(layoutOf(split.design, split.width));
    for await (const batch of countingTokens(batches, tally, `${split.name}_tokens`)) yield writer.writeBatch(batch);
  });
}

/** Each batch, with the places of the rows that a stage takes. */
async function* takenRows(batches: Batches, stage: Stage, vocabSize: number): AsyncIterable<[Batch, number[]]> {
  const meter = new RowMeter();
  for await (const batch of batches) {
    const rows = Array.from({ length: batch.rows }, (_, row) => row);
    yield [batch, rows.filter((row) => stageTakes(stage, meter.measure(batch.tokensOf(row)).features(vocabSize)))];
  }
}

function stageFiles(train: Split, stage: Stage): FileGroup[] {
  const { design } = train;
  const stem = `curriculum/${stage.name}`;
  const indexes = splitFiles(train, stem, '.indexes.txt', async function* (batches, tally) {
    const writer = new ByteWriter();
    const count = `stage_${stage.name}_rows`;
    for await (const [batch, rows] of takenRows(batches, stage, design.vocab_size)) {
      for (const row of rows) writer.integer(batch.firstRow + row).text('\n');
      tally[count] = (tally[count] ?? 0) + rows.length;
      yield writer.take();
    }
  });
  const rowFiles = splitFiles(train, stem, '.jsonl', async function* (batches) {
    const width = Math.min(train.width, stage.max_length ?? Infinity);
    const writer = new JsonlWriter(layoutOf(design, width));
    for await (const [batch, rows] of takenRows(batches, stage, design.vocab_size)) {
      for (const row of rows) {
        const tokens = batch.tokensOf(row).subarray(0, lengthInStage(stage, batch.lengthOf(row)));
        writer.writeRow(tokens, `, "index": ${batch.firstRow + row}`);
      }
      yield writer.take();
    }
  });
  return design.formats.includes('jsonl') ? [indexes, rowFiles] : [indexes];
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

function cardFile(dataset: SequencesDataset): FileGroup {
  async function* chunks(): AsyncIterable<Uint8Array> {
    yield new TextEncoder().encode(await sequencesCard(dataset));
  }
  const files = [{ path: 'README.md', chunks }];
  return { files, estimate: () => countBytes(files), measure: () => countBytes(files) };
}

export function sequencesPlan(dataset: SequencesDataset): BundlePlan {
  const { design, splits, train } = dataset;
  const counts = {
    vocab_size: design.vocab_size,
    ...Object.fromEntries(splits.map(({ name, rows }) => [`${name}_rows`, rows])),
  };
  return planOf(design.kind, counts, [
    ...contentGroups({
      'design.json': textContent(designToJson(design)),
      'training_plan.json': jsonContent(trainingPlan(design)),
    }),
    cardFile(dataset),
    ...splits.map(jsonlFiles),
    ...design.stages.flatMap((stage) => stageFiles(train, stage)),
  ]);
}

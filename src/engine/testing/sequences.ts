import { manifestOf } from '../bundle/manifest';
import { planBundle } from '../bundle/plans/plan-bundle';
import { writeFile } from '../bundle/writing/write';
import { openDesign } from '../design/design';
import { labelsOf } from '../formats/rows/token-split';
import { Batch } from '../rows/batch';
import { sequencesDatasetOf } from '../sequences/dataset';
import { MARKS } from '../sequences/marks';

export const datasetOf = (settings, runCode) =>
  sequencesDatasetOf(
    openDesign({ kind: 'sequences', vocab_size: 1000, seq_length: 100, num_train: 300, num_val: 0, ...settings })
      .design,
    runCode,
  );

export async function collect(batches) {
  const rows = [];
  for await (const batch of batches) {
    for (let row = 0; row < batch.rows; row++) {
      rows.push({
        tokens: Array.from(batch.tokensOf(row)),
        labels: Array.from(labelsOf(batch, row)),
        marks: Array.from(batch.marksOf(row), (mark) => MARKS[mark].name),
      });
    }
  }
  return rows;
}

export const rowsOf = (settings, split = 'train') =>
  collect(
    datasetOf(settings)
      .splits.find(({ name }) => name === split)
      .batches(),
  );

export async function* batchesOf(rows) {
  for (let first = 0; first < rows.length; first += 7) {
    const batch = new Batch();
    batch.clear(first);
    for (const row of rows.slice(first, first + 7)) batch.addRow(row);
    yield batch;
  }
}

/** Every file of any bundle, with its manifest, in memory. */
export async function bundleOf(settings) {
  const files = new Map();
  const sink = {
    async write(path, chunks) {
      const copies = [];
      for await (const chunk of chunks) copies.push(Buffer.from(chunk));
      files.set(path, Buffer.concat(copies));
    },
  };
  const plan = planBundle(openDesign(settings).design);
  const options = { sink, createHasher: () => ({ update() {}, hex: () => '' }), onBytes() {} };
  const written = [];
  for (const file of plan.files) written.push(await writeFile(file, options));
  const manifest = manifestOf(plan, written);
  const text = (path) => files.get(path).toString();
  const lines = (path) =>
    text(path)
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return { plan, manifest, files, text, lines };
}

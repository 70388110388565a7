/** Rows as lines of text: JSONL, or bare IDs. */

import type { Batch } from '../../rows/batch';
import { NO_LOSS } from '../../rows/batch';
import { RowMeter } from '../../sequences/features';
import { ByteWriter } from '../bytes/byte-writer';
import { TokenTable } from '../bytes/token-table';
import { labelsOf, type RowLayout } from './token-split';

let last: { key: string; table: TokenTable } | undefined;

/** Every file of a bundle needs the same table, and it is slow to make for a large vocabulary. */
function numberTable(vocabSize: number, separator: string): TokenTable {
  const key = vocabSize + separator;
  if (last?.key !== key) last = { key, table: new TokenTable(vocabSize, (token) => token + separator) };
  return last.table;
}

export function idLines(batch: Batch, vocabSize: number, writer: ByteWriter): Uint8Array {
  const table = numberTable(vocabSize, ' ');
  for (let row = 0; row < batch.rows; row++) writer.tokens(table, batch.tokensOf(row)).replaceLast('\n');
  return writer.take();
}

export class JsonlWriter {
  private readonly writer = new ByteWriter();
  private readonly meter = new RowMeter();
  private readonly table: TokenTable;

  constructor(private readonly layout: RowLayout) {
    this.table = numberTable(layout.vocabSize, ',');
  }

  /** Writes a row, cut to the layout's width. `extra` is more keys, as text that starts with a comma. */
  writeRow(batch: Batch, row: number, extra = ''): void {
    const { writer, layout } = this;
    const tokens = batch.tokensOf(row).subarray(0, layout.width);
    const fillers = layout.padding ? layout.width - tokens.length : 0;
    writer.text('{"input_ids": [').tokens(this.table, tokens);
    this.endList(layout.padToken, fillers);
    if (layout.labelled) {
      writer.text(', "labels": [');
      for (const label of labelsOf(batch, row).subarray(0, layout.width))
        (label === NO_LOSS ? writer.text('-100') : writer.integer(label)).text(',');
      this.endList(NO_LOSS, fillers);
    }
    if (layout.padding) {
      writer.text(', "attention_mask": [').text('1,'.repeat(tokens.length));
      this.endList(0, fillers);
      writer.text(', "original_length": ').integer(tokens.length);
    }
    if (layout.features) {
      // Readers that infer a type for each key from the first rows need fractions to look like fractions throughout.
      const { length, unique_tokens, ...fractions } = this.meter.measure(tokens).features(layout.vocabSize);
      writer.text(`, "features": {"length": ${length}, "unique_tokens": ${unique_tokens}`);
      for (const [name, value] of Object.entries(fractions)) writer.text(`, "${name}": ${value.toFixed(6)}`);
      writer.text('}');
    }
    writer.text(extra).text('}\n');
  }

  writeBatch(batch: Batch): Uint8Array {
    for (let row = 0; row < batch.rows; row++) this.writeRow(batch, row);
    return this.take();
  }

  take(): Uint8Array {
    return this.writer.take();
  }

  /** Adds some fillers to a list whose entries each end in a comma, and puts its bracket in place of the last comma. */
  private endList(filler: number, fillers: number): void {
    if (fillers > 0) this.writer.text(`${filler},`.repeat(fillers));
    this.writer.replaceLast(']');
  }
}

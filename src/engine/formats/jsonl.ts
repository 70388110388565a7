import type { Batch } from '../sequences/batch';
import { RowMeter } from '../sequences/features';
import { ByteWriter } from './byte-writer';
import { TokenTable } from './token-table';

/** Which keys every row of a file has, after `input_ids`. */
export interface RowLayout {
  readonly vocabSize: number;
  /** Pads rows to a width, and adds `attention_mask` and `original_length`. */
  readonly padding?: { readonly width: number; readonly token: number };
  readonly features: boolean;
}

const tables = new Map<number, TokenTable>();

function numberTable(vocabSize: number): TokenTable {
  const table = tables.get(vocabSize) ?? new TokenTable(vocabSize, (token) => `${token},`);
  tables.clear();
  tables.set(vocabSize, table);
  return table;
}

export class JsonlWriter {
  private readonly writer = new ByteWriter();
  private readonly meter = new RowMeter();
  private readonly table: TokenTable;

  constructor(private readonly layout: RowLayout) {
    this.table = numberTable(layout.vocabSize);
  }

  /** `extra` is more keys, as text that starts with a comma. */
  writeRow(tokens: Int32Array, extra = ''): void {
    const { writer, layout } = this;
    const padded = layout.padding ? layout.padding.width - tokens.length : 0;
    writer.text('{"input_ids": [').tokens(this.table, tokens);
    this.endList(`${layout.padding?.token},`, padded);
    if (layout.padding) {
      writer.text(', "attention_mask": [').text('1,'.repeat(tokens.length));
      this.endList('0,', padded);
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
    for (let row = 0; row < batch.rows; row++) this.writeRow(batch.tokensOf(row));
    return this.take();
  }

  take(): Uint8Array {
    return this.writer.take();
  }

  /** Adds some fillers to a list whose entries each end in a comma, and puts its bracket in place of the last comma. */
  private endList(filler: string, fillers: number): void {
    if (fillers > 0) this.writer.text(filler.repeat(fillers));
    this.writer.length--;
    this.writer.text(']');
  }
}

import type { TokenSplit } from '../formats/token-split';
import type { Format } from '../settings/formats';

/** The YAML header by which `datasets.load_dataset(folder)` finds the splits; false if no format is one that it reads. */
export function cardHeader(formats: readonly Format[], splits: readonly TokenSplit[]): string | false {
  const format = (['parquet', 'jsonl'] as const).find((candidate) => formats.includes(candidate));
  if (!format || splits.length === 0) return false;
  const files = splits.flatMap(({ name, shards }) => [
    `      - split: ${name === 'val' ? 'validation' : name}`,
    `        path: ${name}${shards > 1 ? '-*' : ''}.${format}`,
  ]);
  return ['---', 'configs:', '  - config_name: default', '    data_files:', ...files, '---'].join('\n');
}

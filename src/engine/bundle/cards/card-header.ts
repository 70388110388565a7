/** The YAML header of a dataset card. */
import type { TokenSplit } from '../../formats/rows/token-split';
import { type Format, readBy } from '../../settings/formats';

/**
 * The YAML header by which `datasets.load_dataset(folder)` finds the splits; false if no format is one that it reads.
 * `textPaths` gives the text files of each split, where they are not named as the other formats' are.
 */
export function cardHeader(
  formats: readonly Format[],
  splits: readonly TokenSplit[],
  textPaths: Readonly<Record<string, string>> = {},
): string | false {
  const format = readBy(formats, 'datasets').at(-1);
  if (!format || splits.length === 0) return false;
  const files = splits.flatMap(({ name, shards }) => {
    const stem = `${name}${shards > 1 ? '-*' : ''}`;
    return [
      `      - split: ${name === 'val' ? 'validation' : name}`,
      `        path: ${format === 'text' ? (textPaths[name] ?? `${stem}.txt`) : `${stem}.${format}`}`,
    ];
  });
  return ['---', 'configs:', '  - config_name: default', '    data_files:', ...files, '---'].join('\n');
}

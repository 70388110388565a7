/** `tokenloom generate` writes the bundle of a design file. */
import type { Command } from 'commander';
import { openDesign } from '../../engine/design/design';
import { readDesign } from '../design-file';
import { addWritingFlags, type WritingFlags, writeDesign } from '../output/write-design';

export function addGenerateCommand(program: Command): void {
  const command = program
    .command('generate')
    .description('write the bundle of a design file')
    .argument('<design>', 'a JSON or YAML design, or - for standard input');
  addWritingFlags(command)
    .option('--formats <a,b>', "File formats, in place of the design's.")
    .action(async (path: string, flags: WritingFlags & { formats?: string }) => {
      const opened = await readDesign(path);
      const { formats } = flags;
      const design = formats === undefined ? opened.design : openDesign({ ...opened.design, formats }).design;
      await writeDesign({ ...opened, design }, flags);
    });
}

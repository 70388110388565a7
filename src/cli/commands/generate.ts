import type { Command } from 'commander';
import { type OpenedDesign, openDesign } from '../../engine/design/design';
import { readSmallFile } from '../files';
import { addWritingFlags, type WritingFlags, writeDesign } from '../output/write-design';

async function readDesign(path: string): Promise<OpenedDesign> {
  const { checkDesignSize, openDesignFile } = await import('../../engine/design/design-file');
  return openDesignFile(
    await readSmallFile(path, "Give a design file, such as a bundle's design.json.", checkDesignSize),
  );
}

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

import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { type OpenedDesign, openDesign } from '../../engine/design/design';
import { InputError } from '../../engine/settings/problem';
import { codeOf } from '../failure';
import { addWritingFlags, type WritingFlags, writeDesign } from '../output/write-design';

const UNREADABLE: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be read',
};

async function readDesign(path: string): Promise<OpenedDesign> {
  const { checkDesignSize, openDesignFile } = await import('../../engine/design/design-file');
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    // Counting as it is read also covers pipes, which have no size.
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      bytes += chunk.length;
      checkDesignSize(bytes);
    }
  } catch (error) {
    const reason = UNREADABLE[codeOf(error) ?? ''];
    if (!reason) throw error;
    throw new InputError({ cause: `${path} ${reason}.`, fix: "Give a design file, such as a bundle's design.json." });
  }
  return openDesignFile(Buffer.concat(chunks));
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

/** `tokenloom sequences` writes a bundle of token sequences from flags. */
import { type Command, Option } from 'commander';
import { openDesign } from '../../engine/design/design';
import { decodeText } from '../../engine/reading/decode';
import { SEQUENCE_LIMITS } from '../../engine/sequences/limits';
import { sequencesSchema } from '../../engine/sequences/schema';
import { InputError } from '../../engine/settings/problem';
import { settingsOf } from '../../engine/settings/setting';
import { readSmallFile } from '../files';
import { addSettingFlags, givenSettings } from '../flags';
import { addWritingFlags, type WritingFlags, writeDesign } from '../output/write-design';

async function readCode(path: string): Promise<string> {
  const fix = 'Give a JavaScript file that declares a function named generate.';
  const checkSize = (bytes: number): void => {
    if (bytes > 4 * SEQUENCE_LIMITS.codeLength) throw new InputError({ cause: `${path} is too large.`, fix });
  };
  return decodeText(await readSmallFile(path, fix, checkSize));
}

export function addSequencesCommand(program: Command): void {
  const settings = settingsOf(sequencesSchema);
  const command = program
    .command('sequences')
    .description("write a bundle of token sequences from flags, which include those of the Free Transformer's guide");
  addSettingFlags(command, settings);
  command.addOption(
    new Option('--code-file <file>', 'Read --code from a file.').conflicts('code').helpGroup('Generator:'),
  );
  addWritingFlags(command).action(async (flags: WritingFlags & { codeFile?: string }) => {
    const code = flags.codeFile !== undefined && { code: await readCode(flags.codeFile) };
    await writeDesign(openDesign({ kind: 'sequences', ...givenSettings(command, settings), ...code }), flags);
  });
}

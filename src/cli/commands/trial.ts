/** `tokenloom trial` trains a tiny model on a design. This file reads the flags, and `../trial/` does the work. */
import type { Command } from 'commander';
import { openDesign } from '../../engine/design/design';
import { isSweep } from '../../engine/design/sweep';
import { describeProblem, InputError, type Problem } from '../../engine/settings/problem';
import { settingsOf } from '../../engine/settings/setting';
import { trialSchema } from '../../engine/settings/trial';
import { readDesign } from '../design-file';
import { addSettingFlags, givenSettings } from '../flags';
import { printProblem } from '../terminal';
import type { TrialFlags } from '../trial/run';

export function addTrialCommand(program: Command): void {
  const settings = settingsOf(trialSchema);
  const command = program
    .command('trial')
    .description('train a tiny model on a design, and say what it learned')
    .argument('<design>', 'a JSON or YAML design, or - for standard input')
    .option('--json', 'Print the results and curves as JSON.')
    .option('--save-model <folder>', 'Write the model, its tokenizer and results.json there.')
    .option('--force', 'Replace a model that is already there.')
    .option('--scale-down', 'If the design is too large, try a smaller copy of it.')
    .option('--allow-code', "Run a custom generator's JavaScript, with your rights on this machine.");
  addSettingFlags(command, settings);
  command.action(async (path: string, flags: TrialFlags) => {
    const opened = await readDesign(path);
    if (isSweep(opened.design)) {
      const fix = "Give one variant's design.json, or open the sweep on the page, which tries them all.";
      throw new InputError({ field: 'sweep', cause: 'The command tries one design.', fix });
    }
    const { design, warnings } = openDesign({
      ...opened.design,
      trial: { ...opened.design.trial, ...givenSettings(command, settings) },
    });
    // The flags decide which of the trial's settings have no effect, so those warnings come from the merged design.
    const isOfTrial = ({ field }: Problem): boolean => Boolean(field?.startsWith('trial.'));
    for (const warning of [...opened.warnings.filter((one) => !isOfTrial(one)), ...warnings.filter(isOfTrial)])
      printProblem('warning', describeProblem(warning));
    await (await import('../trial/run')).runTrial(design, flags);
  });
}

/** `tokenloom trial` trains a tiny model on a design. This file reads the flags, and `../trial/` does the work. */
import type { Command } from 'commander';
import { openDesign } from '../../engine/design/design';
import { describeProblem, type Problem } from '../../engine/settings/problem';
import { settingsOf } from '../../engine/settings/setting';
import { trialSchema } from '../../engine/settings/trial';
import { readDesign } from '../design-file';
import { addSettingFlags, givenSettings, workersOption } from '../flags';
import { printProblem } from '../terminal';
import type { TrialFlags } from '../trial/run';

export function addTrialCommand(program: Command): void {
  const settings = settingsOf(trialSchema);
  const command = program
    .command('trial')
    .description('train a tiny model on a design, and say what it learned')
    .argument('<design>', 'a JSON or YAML design, or - for standard input')
    .option('--json', 'Print the results and curves as JSON.')
    .option('--csv <file>', 'Write a table with a row for each variant, run, phase and set.')
    .option('--save-model <folder>', 'Write the model of the first run, its tokenizer and results.json there.')
    .option('--force', 'Replace a model or a table that is already there.')
    .option('--scale-down', 'If the design is too large, try a smaller copy of it.')
    .option('--allow-code', "Run a custom generator's JavaScript, with your rights on this machine.")
    .addOption(workersOption('train runs at once'));
  addSettingFlags(command, settings);
  command.action(async (path: string, flags: TrialFlags) => {
    const opened = await readDesign(path);
    const given = givenSettings(command, settings);
    // A flag also takes the place of a sweep of its setting.
    const swept = Object.entries(opened.design.sweep).filter(
      ([path]) => !Object.keys(given).some((key) => path === `trial.${key}`),
    );
    const { design, warnings } = openDesign({
      ...opened.design,
      trial: { ...opened.design.trial, ...given },
      sweep: Object.fromEntries(swept),
    });
    // The flags decide which of the trial's settings have no effect, so those warnings come from the merged design.
    const isOfTrial = ({ field }: Problem): boolean => Boolean(field?.startsWith('trial.'));
    for (const warning of [...opened.warnings.filter((one) => !isOfTrial(one)), ...warnings.filter(isOfTrial)])
      printProblem('warning', describeProblem(warning));
    await (await import('../trial/run')).runTrialCommand(design, flags);
  });
}

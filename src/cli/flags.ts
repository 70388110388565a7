/** Turns the settings of a schema into command-line flags, and reads their values back. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseNumber } from '../engine/settings/numbers';
import { flagOf, type Setting } from '../engine/settings/setting';

const PLACEHOLDERS = {
  number: ' <number>',
  choice: ' <name>',
  choices: ' <a,b>',
  switch: '',
  text: ' <text>',
  editor: ' <value>',
};

function optionFor({ key, short, control, help, default: fallback, accepts }: Setting): Option {
  const flags = `${short ? `-${short}, ` : ''}${flagOf(key)}${PLACEHOLDERS[control.type]}`;
  const notes = [
    'options' in control && `one of ${control.options.join(', ')}`,
    control.type === 'editor' && accepts,
    !['switch', 'editor'].includes(control.type) && fallback !== null && `default ${fallback}`,
  ].filter(Boolean);
  return new Option(flags, notes.length > 0 ? `${help} (${notes.join('; ')})` : help);
}

export function addSettingFlags(command: Command, settings: readonly Setting[]): void {
  for (const setting of settings) {
    const options = [optionFor(setting)];
    if (setting.default === true) options.push(new Option(flagOf(`no_${setting.key}`), 'Turns that off.'));
    for (const option of options) command.addOption(option.helpGroup(`${setting.group}:`));
  }
}

/** The settings that the user gave, under their design keys. Values stay text: the design's schema reads them. */
export function givenSettings(command: Command, settings: readonly Setting[]): Record<string, unknown> {
  const entries = settings.map((setting) => [setting.key, command.getOptionValue(optionFor(setting).attributeName())]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Reads a flag of the command itself, such as a port. */
export function wholeNumberFlag(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text) ?? Number.NaN;
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Use a whole number from ${min} to ${max}.`);
  };
}

const MAX_WORKERS = 256;

export function workersOption(work: string): Option {
  const help = `Threads that ${work}; by default one for each core.`;
  return new Option('--workers <number>', help).argParser(wholeNumberFlag(1, MAX_WORKERS));
}

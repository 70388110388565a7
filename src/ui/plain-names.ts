/** Turns the keys of settings and options into the labels that the form shows. */
import { SETTINGS } from './state/draft';

const settingOf = (wanted: string) => [...SETTINGS.sequences, ...SETTINGS.facts].find(({ key }) => key === wanted);

export const labelOfSetting = (key: string): string => settingOf(key)?.label ?? key;

export function labelOfOption(key: string, option: string): string {
  const control = settingOf(key)?.control;
  return (control && 'options' in control && control.optionLabels?.[option]) || option.replaceAll('_', ' ');
}

/** Advice names settings by their keys, as the command needs. The form shows their labels. */
export function withLabels(advice: string): string {
  return advice.replace(/\b[a-z]+(_[a-z]+)+\b/g, (key) => (settingOf(key) ? `"${labelOfSetting(key)}"` : key));
}

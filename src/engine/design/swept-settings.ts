/** Checks the paths and the size of a sweep, before any variant is made. */
import { closest } from 'fastest-levenshtein';
import { quote } from '../settings/message-text';
import { countOf, formatCount } from '../settings/numbers';
import { valueAtPath } from '../settings/paths';
import { InputError } from '../settings/problem';
import { MAX_SWEPT_SETTINGS, MAX_VARIANTS } from '../settings/sweep';
import type { Design } from './single-design';
import { type SweepableSetting, sweepableAt, sweepableSettings } from './sweepable';

/** Only this much of an unknown path is looked at for advice. */
const MAX_PATH_LENGTH = 100;

export function sweepError(cause: string, fix: string): InputError {
  return new InputError({ field: 'sweep', cause, fix });
}

/** The known path that is most alike. One that ends in the same key comes first, so `width` leads to `trial.width`. */
function nearestPath(path: string, known: readonly string[]): string {
  const keyOf = (whole: string): string => whole.slice(whole.lastIndexOf('.') + 1);
  const withSameKey = known.filter((other) => keyOf(other) === keyOf(path));
  return closest(path, withSameKey.length > 0 ? withSameKey : known);
}

function unknownPathError(design: Design, path: string): InputError {
  const start = path.slice(0, MAX_PATH_LENGTH);
  for (const { 1: place, index } of start.matchAll(/\.(\d+)(?=\.|$)/g)) {
    const listPath = start.slice(0, index);
    const list = valueAtPath(design, listPath);
    if (!Array.isArray(list) || Number(place) < list.length) continue;
    return sweepError(
      `${quote(path)} is past the end of ${listPath}, which has ${countOf(list.length, 'item')}.`,
      list.length > 0
        ? `Places count from 0, so the last is ${listPath}.${list.length - 1}.`
        : `Add one to ${listPath}, or vary another setting.`,
    );
  }
  return sweepError(
    `${quote(path)} is not a number or a choice that this design can vary.`,
    `The nearest is "${nearestPath(start, [...sweepableSettings(design).keys()])}".`,
  );
}

export function variantCountOf({ sweep }: Design): number {
  return Object.values(sweep).reduce((product, { length }) => product * length, 1);
}

/** The settings that the design's sweep varies, in its order. Throws an InputError for a wrong path or size. */
export function sweptSettingsOf(design: Design): SweepableSetting[] {
  const paths = Object.keys(design.sweep);
  if (paths.length > MAX_SWEPT_SETTINGS) throw sweepError(`It varies ${paths.length} settings.`, 'Keep one or two.');
  if (variantCountOf(design) > MAX_VARIANTS)
    throw sweepError(`It has more than ${formatCount(MAX_VARIANTS)} variants.`, 'Give fewer values.');
  return paths.map((path) => {
    const setting = sweepableAt(design, path);
    if (!setting) throw unknownPathError(design, path);
    return setting;
  });
}

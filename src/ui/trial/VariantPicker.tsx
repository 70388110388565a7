/** Picks one variant of a sweep, with a control for each swept setting. */
import type { ReactNode } from 'react';
import { labelOfValue } from '../../engine/design/labels';
import type { Experiment } from '../../trial/experiment/experiment';
import { Segmented } from '../Segmented';
import { shownVariantOf, showVariant, useTrialList } from '../state/trial-list';

/** Values whose texts are longer than this together do not fit side by side on a phone. */
const [MAX_SEGMENTS, MAX_SEGMENT_LETTERS] = [6, 24];

export function VariantPicker({ experiment }: { experiment: Experiment }): ReactNode {
  const { variants } = experiment;
  // The choice is read from the store, so that the control answers at once while the charts are drawn later.
  const picked = useTrialList((list) => shownVariantOf(experiment, list.variant));
  const paths = Object.keys(picked.values);
  const pick = (changed: string, value: string): void => {
    const wanted = { ...picked.values, [changed]: value };
    showVariant(
      variants.findIndex(({ values }) => paths.every((path) => String(values[path]) === String(wanted[path]))),
    );
  };
  return paths.map((path) => {
    const [label, value] = [picked.labels[path].replace(/^Trial: /, ''), String(picked.values[path])];
    const options = [...new Set(variants.map(({ values }) => String(values[path])))];
    const textOf = (option: string): string => labelOfValue(path, option, picked.design);
    const isShort = options.length <= MAX_SEGMENTS && options.map(textOf).join('').length <= MAX_SEGMENT_LETTERS;
    return (
      <div key={path} className="trial-picker">
        {label}
        {isShort ? (
          <Segmented label={label} options={options} value={value} labelOf={textOf} onChange={(to) => pick(path, to)} />
        ) : (
          <select
            className="text-input"
            aria-label={label}
            value={value}
            onChange={({ target }) => pick(path, target.value)}
          >
            {options.map((option) => (
              <option key={option} value={option}>
                {textOf(option)}
              </option>
            ))}
          </select>
        )}
      </div>
    );
  });
}

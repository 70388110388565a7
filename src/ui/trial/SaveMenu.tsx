/** The menu that saves the trial on screen. */
import { ChevronDown } from 'lucide-react';
import type { ReactNode, Ref } from 'react';
import type { Experiment, VariantOutcome } from '../../trial/experiment/experiment';
import { describeVariant } from '../../trial/results/variant-names';
import { Menu } from '../Menu';
import { saveResults, saveTable, saveVariantModel } from '../state/trial-files';
import { shownVariantOf, useTrialList } from '../state/trial-list';

function describeModel(variant: VariantOutcome): string {
  const [name, { report }] = [describeVariant(variant), variant];
  const which = `${report?.runs ? ' of the first run' : ''}${name && ` with ${name}`}`;
  return `Weights, config and tokenizer${which}${report?.plan.schedules ? '. Transformers has no such model' : ', for Transformers'}.`;
}

interface SaveMenuProps {
  readonly experiment: Experiment;
  readonly ref: Ref<HTMLButtonElement>;
}

export function SaveMenu({ experiment, ref }: SaveMenuProps): ReactNode {
  const variant = useTrialList((list) => shownVariantOf(experiment, list.variant));
  const trigger = (
    <button ref={ref} type="button" className="button">
      Save trial <ChevronDown />
    </button>
  );
  const entries = [
    ...(variant.report
      ? [{ title: 'Model', detail: describeModel(variant), onSelect: () => saveVariantModel(variant) }]
      : []),
    {
      title: 'Table as CSV',
      detail: 'A row for each variant, run, phase and set.',
      onSelect: () => saveTable(experiment),
    },
    {
      title: 'results.json',
      detail: 'Every accuracy, loss and curve, with the design.',
      onSelect: () => saveResults(experiment),
    },
  ];
  return (
    <Menu trigger={trigger} align="end" note="To save a figure, use the menu at its top right." entries={entries} />
  );
}

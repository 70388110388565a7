/** Plots a statistic of the user's choice over the variants of a sweep. */
import './Sweep.css';
import { type ReactNode, useMemo, useState } from 'react';
import { informativeStatistic, sweepChart } from '../../engine/analysis/sweeps/sweep-chart';
import type { VariantFigures } from '../../engine/analysis/sweeps/sweep-preview';
import type { Design } from '../../engine/design/design';
import { variantCountOf } from '../../engine/design/swept-settings';
import { countOf } from '../../engine/settings/numbers';
import { ChartCard } from '../charts/ChartCard';

export interface Swept {
  readonly design: Design;
  readonly variants: readonly VariantFigures[];
}

/** A chosen statistic of each variant. `swept` may be of an earlier design, or not there yet. */
export function SweepChart({ design, swept }: { design: Design; swept?: Swept }): ReactNode {
  const [chosen, setChosen] = useState('');
  const labels = new Map(swept?.variants.flatMap(({ figures }) => figures.map(({ id, label }) => [id, label])));
  const id = labels.has(chosen) || !swept ? chosen : informativeStatistic(swept.variants);
  const chart = useMemo(() => swept && sweepChart(swept.design, swept.variants, id), [swept, id]);
  return (
    <>
      <header className="section-header">
        <h2>Sweep of {countOf(variantCountOf(design), 'variant')}</h2>
        <label className="index-field">
          Statistic
          <select className="text-input" value={id} onChange={({ target }) => setChosen(target.value)}>
            {Array.from(labels, ([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </header>
      {chart && <ChartCard chart={chart} />}
    </>
  );
}

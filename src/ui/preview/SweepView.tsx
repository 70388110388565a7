import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { sweepChart } from '../../engine/analysis/sweep-chart';
import type { VariantFigures } from '../../engine/analysis/sweep-preview';
import type { Design } from '../../engine/design/design';
import { countOf } from '../../engine/settings/numbers';
import { Previewer } from '../../worker/previewer';
import { ChartCard } from '../charts/ChartCard';
import { fail } from '../state/preview';
import { useStale } from './stale';

const REST_MILLISECONDS = 200;

const previewer = new Previewer();

interface Swept {
  readonly design: Design;
  readonly variants: readonly VariantFigures[];
}

function useSwept(design: Design): Swept | undefined {
  const [swept, setSwept] = useState<Swept>();
  useEffect(() => {
    const ask = (): Promise<void> =>
      previewer.ask(design, (api) => api.sweep()).then((variants) => setSwept({ design, variants }), fail);
    const timer = setTimeout(ask, REST_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      previewer.interrupt();
    };
  }, [design]);
  return swept;
}

/** The first statistic that the sweep changes. */
function tellingStatistic(variants: readonly VariantFigures[]): string {
  const [first] = variants;
  const varies = first.figures.find(({ value }, place) =>
    variants.some(({ figures }) => figures[place]?.value !== value),
  );
  return (varies ?? first.figures[0]).id;
}

export default function SweepView({ design }: { design: Design }): ReactNode {
  const swept = useSwept(design);
  const isStale = useStale(swept?.design === design);
  const [chosen, setChosen] = useState('');
  const labels = new Map(swept?.variants.flatMap(({ figures }) => figures.map(({ id, label }) => [id, label])));
  const id = labels.has(chosen) || !swept ? chosen : tellingStatistic(swept.variants);
  const chart = useMemo(() => swept && sweepChart(Object.keys(swept.design.sweep), swept.variants, id), [swept, id]);
  const count = Object.values(design.sweep).reduce((product, { length }) => product * length, 1);
  return (
    <section aria-label="Sweep" aria-busy={swept?.design !== design} className={isStale ? 'sweep stale' : 'sweep'}>
      <header className="section-header">
        <h2>Sweep of {countOf(count, 'variant')}</h2>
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
      <p className="hint">
        The size is that of all variants. The rest of the preview is of the design without its sweep.
      </p>
    </section>
  );
}

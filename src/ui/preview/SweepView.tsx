/** The preview's section on a sweep, which measures in a worker the variants whose data differ. */
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { Design } from '../../engine/design/design';
import { dataSweepOf } from '../../engine/design/sweep';
import { useChecked } from '../state/design';
import { fail, newPreviewer } from '../state/preview';
import { useStale } from '../state/stale';
import { SweepChart, type Swept } from './SweepChart';

const REST_MILLISECONDS = 200;

const previewer = newPreviewer();

/** The work stops as soon as the design is outdated, since it would slow down the preview of the next. */
function useSwept(design: Design, isOutdated: boolean): Swept | undefined {
  const [swept, setSwept] = useState<Swept>();
  const isWanted = !isOutdated && swept?.design !== design;
  useEffect(() => {
    if (!isWanted) return undefined;
    const ask = (): Promise<void> =>
      previewer.ask(design, (api) => api.sweep()).then((variants) => setSwept({ design, variants }), fail);
    const timer = setTimeout(ask, REST_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      previewer.interrupt();
    };
  }, [design, isWanted]);
  return swept;
}

export default function SweepView({ design: whole }: { design: Design }): ReactNode {
  const design = useMemo(() => dataSweepOf(whole), [whole]);
  const { design: latest = whole } = useChecked();
  const swept = useSwept(design, latest !== whole);
  const isStale = useStale(swept?.design === design, swept);
  return (
    <section aria-label="Sweep" aria-busy={swept?.design !== design} className={isStale ? 'sweep stale' : 'sweep'}>
      <SweepChart design={design} swept={swept} />
      <p className="hint">
        The size is that of all variants. The rest of the preview is of the design without its sweep.
      </p>
    </section>
  );
}

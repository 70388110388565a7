/** The Preview tab: a design's figures, checks, samples and charts. */
import { lazy, memo, type ReactNode, Suspense, useMemo } from 'react';
import { comparedSections } from '../../engine/analysis/charts/comparison';
import { PRESENTATIONS } from '../../engine/analysis/facts/presentation';
import { sweepsData } from '../../engine/design/sweep';
import { SentenceSamples } from '../facts/SentenceSamples';
import { RowSamples } from '../sequences/RowSamples';
import { useChecked } from '../state/design';
import { useEarlyLayout } from '../state/early-layout';
import { usePinned } from '../state/pinned';
import { type Shown, usePreview } from '../state/preview';
import { useStale } from '../state/stale';
import { Charts } from './Charts';
import { Checks } from './Checks';
import { Headline, SizeTile } from './Headline';
import { MoreStatistics } from './MoreStatistics';

const Comparison = lazy(() => import('./Comparison'));
const SweepView = lazy(() => import('./SweepView'));

const Sentences = memo(SentenceSamples);

/** Separates the parts that are specific to the design from the general ones, which go under "More statistics". */
function byGenerality<Part extends { readonly general?: boolean }>(parts: readonly Part[]): [Part[], Part[]] {
  return [parts.filter(({ general }) => !general), parts.filter(({ general }) => general)];
}

const Content = memo(function Content({ shown }: { shown: Shown }): ReactNode {
  const { design, preview } = shown;
  const attempt = usePreview((state) => state.attempt);
  const pinned = usePinned((state) => state.pinned);
  const [[lead, ...statistics], general] = useMemo(() => {
    const isComparable = pinned && pinned.design.kind === design.kind;
    return byGenerality(isComparable ? comparedSections(preview.sections, pinned.preview.sections) : preview.sections);
  }, [design.kind, preview.sections, pinned]);
  const [figures, generalFigures] = byGenerality(preview.figures);
  useEarlyLayout(preview);
  return (
    <>
      <Headline figures={figures} after={<SizeTile />} />
      <Suspense>{pinned && <Comparison pinned={pinned} now={shown} />}</Suspense>
      <Suspense>{sweepsData(design) && <SweepView key={attempt} design={design} />}</Suspense>
      {preview.checks && <Checks {...preview.checks} />}
      {design.kind === 'facts' ? (
        <div className="lead-row">
          <Sentences design={design} />
          {lead.charts.length > 0 && <Charts design={design} sections={[lead]} />}
        </div>
      ) : (
        <>
          <Charts design={design} sections={[lead]} />
          <RowSamples design={design} />
        </>
      )}
      <Charts design={design} sections={statistics} />
      <MoreStatistics kind={design.kind} figures={generalFigures} sections={general} />
    </>
  );
});

export function PreviewContent(): ReactNode {
  const { design } = useChecked();
  const shown = usePreview((state) => state.shown);
  const current = shown !== undefined && shown.design === design;
  const isStale = useStale(current, shown?.design);
  if (!shown) return !design && <p className="card preview-note">Correct the marked settings to see a preview.</p>;
  const isProse = shown.design.kind === 'facts' && PRESENTATIONS[shown.design.language].isProse;
  return (
    <div className={isStale ? 'preview-content stale' : 'preview-content'} data-current={current} data-prose={isProse}>
      <Content shown={shown} />
    </div>
  );
}

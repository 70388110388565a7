/** The card that pages through the rows of each split. */
import { memo, type ReactNode, useCallback, useState } from 'react';
import { originOf } from '../../engine/analysis/sequences/origins';
import type { SampleRow } from '../../engine/analysis/sequences/sample-rows';
import { titleOfSplit } from '../../engine/analysis/sequences/split-titles';
import { showsAnswers } from '../../engine/sequences/design-generators';
import { splitLayoutsOf } from '../../engine/sequences/layout';
import { MARK } from '../../engine/sequences/marks';
import type { SequencesDesign } from '../../engine/sequences/schema';
import type { Question } from '../../worker/previewer';
import { Legend } from '../Legend';
import { Pager } from '../preview/Pager';
import { Segmented } from '../Segmented';
import { useAnswer } from '../state/answers';
import { FOLDED_TOKENS, RowList } from './RowList';

const PAGE_SIZE = 4;
const UNFOLDED_TOKENS = 10_000;

export const RowSamples = memo(function RowSamples({ design }: { design: SequencesDesign }): ReactNode {
  const layouts = splitLayoutsOf(design);
  const sizes = Object.fromEntries(layouts.map(({ name, rows }) => [name, rows]));
  const titles = Object.fromEntries(layouts.map((layout) => [layout.name, titleOfSplit(layout)]));
  const [wanted, setWanted] = useState({ split: 'train', first: 0 });
  const split = sizes[wanted.split] > 0 ? wanted.split : 'train';
  const first = wanted.first < sizes[split] ? wanted.first : 0;
  const [tokens, setTokens] = useState(FOLDED_TOKENS);
  const unfold = useCallback(() => setTokens(UNFOLDED_TOKENS), []);
  const question: Question<SampleRow[]> = useCallback(
    (api) => api.rows(split, first, PAGE_SIZE, tokens),
    [split, first, tokens],
  );
  const samples = useAnswer(design, question) ?? [];
  const marks = new Set(samples.flatMap(({ runs }) => runs.map(({ mark }) => mark)));
  const origins = samples.flatMap(({ runs, writer }) => runs.map(({ mark }) => ({ mark, ...originOf(mark, writer) })));
  const legend = new Map(origins.toSorted((a, b) => a.mark - b.mark).map(({ name, tone }) => [name, { name, tone }]));
  const advice = [
    samples.some(({ runs }) => runs.some(({ reason }) => reason)) && 'Point at an answer to see what decides it.',
    marks.has(MARK.answer) &&
      showsAnswers(design) !== true &&
      'An answer in brackets is in the labels, but not in the input.',
  ];
  return (
    <section className="card" aria-label="Samples">
      <header className="card-header">
        <h2>Samples</h2>
        <Segmented
          label="Split"
          options={Object.keys(sizes)}
          value={split}
          labelOf={(name) => titles[name]}
          onChange={(name) => setWanted({ split: name, first: 0 })}
        />
        <Pager
          first={first}
          pageSize={PAGE_SIZE}
          count={sizes[split]}
          onChange={(row) => setWanted({ split, first: row })}
        />
      </header>
      <RowList samples={samples} onUnfold={unfold}>
        {(pointed) => (
          <footer className="card-footer">
            <Legend entries={[...legend.values()]} />
            <span className={pointed ? 'reason' : 'reason hint'}>
              {pointed?.reason?.text ?? advice.filter(Boolean).join(' ')}
            </span>
          </footer>
        )}
      </RowList>
    </section>
  );
});

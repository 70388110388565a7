/** The card that pages through the rows of each split. */
import { memo, type ReactNode, useCallback, useState } from 'react';
import type { SampleRow } from '../../engine/analysis/sequences/sample-rows';
import { showsAnswers } from '../../engine/sequences/design-generators';
import { splitLayoutsOf } from '../../engine/sequences/layout';
import { MARK, MARKS } from '../../engine/sequences/marks';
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
  const sizes = Object.fromEntries(splitLayoutsOf(design).map(({ name, rows }) => [name, rows]));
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
  const advice = [
    samples.some(({ runs }) => runs.some(({ reason }) => reason)) && 'Point at an answer to see what decides it.',
    marks.has(MARK.answer) && showsAnswers(design) !== true && 'One in brackets is only in the labels.',
  ];
  return (
    <section className="card" aria-label="Samples">
      <header className="card-header">
        <h2>Samples</h2>
        <Segmented
          label="Split"
          options={Object.keys(sizes)}
          value={split}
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
            <Legend entries={MARKS.filter((_, mark) => marks.has(mark))} />
            <span className={pointed ? 'reason' : 'reason hint'}>
              {pointed?.reason?.text ?? advice.filter(Boolean).join(' ')}
            </span>
          </footer>
        )}
      </RowList>
    </section>
  );
});

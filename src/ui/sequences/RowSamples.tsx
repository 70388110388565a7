import './sequences.css';
import { type ReactNode, useCallback, useState } from 'react';
import type { SampleRow } from '../../engine/analysis/sequences-preview';
import { showsAnswers } from '../../engine/sequences/cast';
import { layoutOf } from '../../engine/sequences/layout';
import { MARK, MARKS } from '../../engine/sequences/marks';
import type { SequencesDesign } from '../../engine/sequences/schema';
import { countOf, formatCount } from '../../engine/settings/numbers';
import type { Question } from '../../worker/previewer';
import { Legend } from '../Legend';
import { Pager } from '../preview/Pager';
import { Segmented } from '../Segmented';
import { useAnswer } from '../state/preview';

const PAGE_SIZE = 4;

function Row({ sample }: { sample: SampleRow }): ReactNode {
  const [chosen, setOpen] = useState<boolean>();
  // Answers come late in a row, so a row that has them starts unfolded.
  const open = chosen ?? sample.runs.some(({ mark }) => mark === MARK.answer);
  return (
    <li className="sample">
      <span className="sample-row">{formatCount(sample.row)}</span>
      <span className={open ? 'tokens' : 'tokens folded'}>
        {sample.runs.map(({ start, mark, words }) => (
          <span key={start}>
            <span className="run" data-tone={MARKS[mark].tone} title={`${MARKS[mark].name}, from position ${start}`}>
              {words.join(' ')}
            </span>{' '}
          </span>
        ))}
        {sample.runs.reduce((shown, { words }) => shown + words.length, 0) < sample.length && '…'}
      </span>
      <button
        type="button"
        className="tag"
        aria-expanded={open}
        title="Show more or less of this row"
        onClick={() => setOpen(!open)}
      >
        {countOf(sample.length, 'token')}
      </button>
    </li>
  );
}

export function RowSamples({ design }: { design: SequencesDesign }): ReactNode {
  const sizes = Object.fromEntries(layoutOf(design).map(({ name, rows }) => [name, rows]));
  const [wanted, setWanted] = useState({ split: 'train', first: 0 });
  const split = sizes[wanted.split] > 0 ? wanted.split : 'train';
  const first = wanted.first < sizes[split] ? wanted.first : 0;
  const question: Question<SampleRow[]> = useCallback((api) => api.rows(split, first, PAGE_SIZE), [split, first]);
  const samples = useAnswer(design, question) ?? [];
  const marks = new Set(samples.flatMap(({ runs }) => runs.map(({ mark }) => mark)));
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
      <ol className="samples">
        {samples.map((sample) => (
          <Row key={sample.row} sample={sample} />
        ))}
      </ol>
      <footer className="card-footer">
        <Legend entries={MARKS.filter((_, mark) => marks.has(mark))} />
        {marks.has(MARK.answer) && showsAnswers(design) !== true && (
          <span className="hint">An answer in brackets is only in the labels.</span>
        )}
      </footer>
    </section>
  );
}

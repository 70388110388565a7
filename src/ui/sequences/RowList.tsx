/** A list of rows of tokens. Pointing at an answer highlights the tokens that decide it. */
import { sumOf } from '../../engine/arithmetic/sum';
import './sequences.css';
import { ChevronDown } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import type { TraceRun } from '../../engine/analysis/charts/chart';
import { originOf } from '../../engine/analysis/sequences/origins';
import type { SampleRow } from '../../engine/analysis/sequences/sample-rows';
import { MARKS } from '../../engine/sequences/marks';
import type { Span } from '../../engine/sequences/pictures';
import { countOf, formatCount } from '../../engine/settings/numbers';

/** The number of tokens drawn for a folded row, which is more than its two lines can show. */
export const FOLDED_TOKENS = 200;

/** A run's words, with those inside the spans set apart. */
function wordsOf({ start, words }: TraceRun, spans: readonly Span[]): ReactNode {
  const isInside = (offset: number): boolean =>
    spans.some(([from, to]) => start + offset >= from && start + offset < to);
  const stretches: { offset: number; decides: boolean; words: string[] }[] = [];
  for (const [offset, word] of words.entries()) {
    if (stretches.at(-1)?.decides !== isInside(offset))
      stretches.push({ offset, decides: isInside(offset), words: [] });
    stretches[stretches.length - 1].words.push(word);
  }
  return stretches.flatMap(({ offset, decides, words: own }) => [
    offset > 0 && ' ',
    decides ? <mark key={offset}>{own.join(' ')}</mark> : own.join(' '),
  ]);
}

interface RowProps {
  readonly sample: SampleRow;
  /** The answer of this row that is pointed at. */
  readonly pointed?: TraceRun;
  onPoint(run?: TraceRun): void;
  onUnfold?(): void;
}

const Row = memo(function Row({ sample, pointed, onPoint, onUnfold }: RowProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const runs = isOpen ? sample.runs : sample.runs.filter(({ start }) => start < FOLDED_TOKENS);
  const toggle = (): void => {
    if (!isOpen) onUnfold?.();
    setOpen(!isOpen);
  };
  return (
    <li className="sample">
      <span className="sample-row">{formatCount(sample.row)}</span>
      <span className={isOpen ? 'tokens' : 'tokens folded'}>
        {runs.map((run) => (
          <span key={run.start}>
            <span
              className={run.reason ? 'run explained' : 'run'}
              data-tone={originOf(run.mark, sample.writer).tone}
              data-pointed={run === pointed || undefined}
              title={sample.runs.length > 1 ? `${MARKS[run.mark].name}, from position ${run.start}` : undefined}
              onPointerEnter={run.reason && (() => onPoint(run))}
              onPointerLeave={run.reason && (({ pointerType }) => pointerType === 'mouse' && onPoint(undefined))}
            >
              {pointed?.reason ? wordsOf(run, pointed.reason.spans) : run.words.join(' ')}
            </span>{' '}
          </span>
        ))}
        {sumOf(runs, ({ words }) => words.length) < sample.length && '…'}
      </span>
      <button
        type="button"
        className="tag"
        aria-expanded={isOpen}
        title="Show more or less of this row"
        onClick={toggle}
      >
        {countOf(sample.length, 'token')} <ChevronDown />
      </button>
    </li>
  );
});

/** `children` follow the rows, and are told of the answer that is pointed at. */
export function RowList({
  samples,
  onUnfold,
  children,
}: {
  samples: readonly SampleRow[];
  onUnfold?(): void;
  children?(pointed?: TraceRun): ReactNode;
}): ReactNode {
  const [pointed, setPointed] = useState<TraceRun>();
  const own = ({ runs }: SampleRow): TraceRun | undefined => runs.find((run) => run === pointed);
  return (
    <>
      <ol className="samples short">
        {samples.map((sample) => (
          <Row key={sample.row} sample={sample} pointed={own(sample)} onPoint={setPointed} onUnfold={onUnfold} />
        ))}
      </ol>
      {children?.(samples.some(own) ? pointed : undefined)}
    </>
  );
}

/** Explains the answers in one row of a task, and lets the user step from one to the next. */
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { Point, TraceChart, TraceRun } from '../../engine/analysis/charts/chart';
import type { Span } from '../../engine/sequences/pictures';
import { ticksUpTo } from './axes';
import { Plane } from './Plane';
import { TraceDrawing } from './TraceDrawing';

const FIRST_CHOICES = 8;

const distanceOf = ({ start }: TraceRun, position: number): number => Math.abs(start + 0.5 - position);

/** An answer that reaches far back makes the best first picture. */
function firstChoice(answers: readonly TraceRun[]): number {
  const reaches = answers
    .slice(0, FIRST_CHOICES)
    .map(({ start, reason }) => start - Math.min(start, ...(reason?.spans ?? []).map(([from]) => from)));
  return reaches.indexOf(Math.max(...reaches));
}

function rowOf(runs: readonly TraceRun[]): { words: string[]; marks: number[]; answers: TraceRun[] } {
  const answers = runs.filter(({ reason }) => reason);
  const places = new Set(answers.map(({ start }) => start));
  // The token at an answer's place is only filler, unless a later answer depends on it.
  const isRead = answers.some(({ reason }) => reason?.spans.some(([start]) => places.has(start)));
  return {
    words: runs.flatMap((run) => (isRead ? run.words : (run.answer ?? run.words))),
    marks: runs.flatMap((run) => run.words.map(() => run.mark)),
    answers,
  };
}

export function TracePlot({ chart: { title, runs } }: { chart: TraceChart }): ReactNode {
  const { words, marks, answers } = useMemo(() => rowOf(runs), [runs]);
  const [wanted, setWanted] = useState<number>();
  const chosen = Math.min(wanted ?? firstChoice(answers), answers.length - 1);
  const { start, answer, reason } = answers[chosen];
  const spans: Span[] = [[start, start + 1], ...(reason?.spans ?? [])];
  const pointAt = ([position]: Point): void =>
    setWanted(
      answers.reduce(
        (best, run, place) => (distanceOf(run, position) < distanceOf(answers[best], position) ? place : best),
        0,
      ),
    );
  const stepper = (label: string, step: number, icon: ReactNode): ReactNode => (
    <button
      type="button"
      className="button quiet icon"
      aria-label={label}
      onClick={() => setWanted((chosen + step + answers.length) % answers.length)}
    >
      {icon}
    </button>
  );
  return (
    <div className="trace">
      <div className="trace-reason">
        <p aria-live="polite">
          <strong>The answer is {answer}.</strong> {reason?.text}
        </p>
        {answers.length > 1 && stepper('Previous answer', -1, <ChevronLeft />)}
        {answers.length > 1 && stepper('Next answer', 1, <ChevronRight />)}
      </div>
      <div>
        <Plane
          title={title}
          x={{ label: 'Position', max: words.length, ticks: ticksUpTo(words.length).filter(Number.isInteger) }}
          y={{ label: '', max: 1, ticks: [] }}
          labels={(toPixels) => <TraceDrawing words={words} marks={marks} spans={spans} toPixels={toPixels} />}
          onPoint={pointAt}
        />
      </div>
    </div>
  );
}

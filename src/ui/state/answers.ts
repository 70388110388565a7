/** Lets components ask a preview worker for samples and other details of the design on screen. */
import { useEffect, useLayoutEffect, useState } from 'react';
import type { Design } from '../../engine/design/design';
import type { Question } from '../../worker/previewer';
import { useEarlyLayout } from './early-layout';
import { latestOnly } from './latest';
import { fail, sampler, usePreview } from './preview';

export function askAbout<Answer>(design: Design, question: Question<Answer>): Promise<Answer> {
  return sampler.ask(design, question);
}

function countAwaited(change: number): void {
  usePreview.setState(({ awaitedAnswers }) => ({ awaitedAnswers: awaitedAnswers + change }));
}

interface Asked<Answer> {
  readonly design: Design;
  readonly question: Question<Answer>;
  readonly attempt: number;
  readonly answer?: Answer;
}

/** The latest answer to a question. The question must keep its identity between renders. */
export function useAnswer<Answer>(design: Design, question: Question<Answer>): Answer | undefined {
  const attempt = usePreview((state) => state.attempt);
  const [last, setLast] = useState<Asked<Answer>>();
  const [schedule] = useState(latestOnly);
  useEffect(() => {
    const asked = { design, question, attempt };
    const failIfCurrent = (error: unknown): void => {
      setLast((before) => ({ ...before, ...asked }));
      if (usePreview.getState().shown?.design === design) fail(error);
    };
    schedule(() => askAbout(design, question).then((answer) => setLast({ ...asked, answer }), failIfCurrent));
  }, [design, question, attempt, schedule]);
  const isAwaited = last?.design !== design || last.question !== question || last.attempt !== attempt;
  useLayoutEffect(() => {
    if (!isAwaited) return;
    countAwaited(1);
    return () => countAwaited(-1);
  }, [isAwaited]);
  useEarlyLayout(last?.answer);
  return last?.answer;
}

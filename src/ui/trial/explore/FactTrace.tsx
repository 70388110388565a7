/** The folded card of causal tracing, which computes nothing until it is opened. */
import './FactTrace.css';
import { type ReactNode, useCallback, useState } from 'react';
import type { HeatChart } from '../../../engine/analysis/charts/chart';
import type { FactPlace } from '../../../trial/explore/fact-probes';
import type { PromptProblem } from '../../../trial/explore/typed-words';
import { ChartCard } from '../../charts/ChartCard';
import { type KeptModel, type ModelQuestion, useModelAnswer } from './model-questions';

type TraceQuestion = ModelQuestion<HeatChart | PromptProblem>;

function Trace({ model, question }: { model: KeptModel; question: TraceQuestion }): ReactNode {
  const { answer, failure, isAwaited } = useModelAnswer(model, question);
  const problem = failure ?? (answer && 'problem' in answer ? answer.problem : undefined);
  return (
    <div className="fact-trace" aria-busy={isAwaited}>
      {answer && 'cells' in answer ? (
        <ChartCard chart={answer} />
      ) : (
        <p className="card model-wait hint">{problem ?? 'Tracing…'}</p>
      )}
    </div>
  );
}

interface FactTraceProps {
  readonly model: KeptModel;
  readonly fact: FactPlace;
  /** The edit after which the model is traced, if any. */
  readonly edit?: number;
}

export function FactTrace({ model, fact: { kind, head, relationship }, edit }: FactTraceProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const ofFact: TraceQuestion = useCallback(
    (api) => api.traceOfFact({ kind, head, relationship }, edit),
    [kind, head, relationship, edit],
  );
  const ofMany: TraceQuestion = useCallback((api) => api.meanTrace(edit), [edit]);
  return (
    <details className="where-fact-lives" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        Where a fact lives <span className="hint">Causal tracing, for the chosen fact and for the mean of many</span>
      </summary>
      {isOpen && (
        <div className="chart-grid">
          <Trace model={model} question={ofFact} />
          <Trace model={model} question={ofMany} />
        </div>
      )}
    </details>
  );
}

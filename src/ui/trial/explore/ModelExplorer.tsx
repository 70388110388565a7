/** The section that looks inside a run's model. */
import './explore.css';
import type { ReactNode } from 'react';
import { PRESENTATIONS } from '../../../engine/analysis/facts/presentation';
import type { Design } from '../../../engine/design/design';
import type { PromptMenu } from '../../../trial/explore/ask-model';
import type { TrialReport } from '../../../trial/results/report';
import { InTurn } from '../../charts/InTurn';
import { keyOfRun } from '../../state/trained-models';
import { EXPLORER_ID } from '../focus';
import { AskModel } from './AskModel';
import { FactsMap } from './FactsMap';
import { ModelNotes } from './ModelNotes';
import { type KeptModel, type ModelQuestion, useModelAnswer, useModelOfReport } from './model-questions';
import { TrainAgain } from './TrainAgain';

export interface RunProps {
  /** A design with one run and no sweep. */
  readonly design: Design;
  readonly report: TrialReport;
}

const ASK_FOR_MENU: ModelQuestion<PromptMenu> = (api) => api.promptMenu();

function Opening({ failure }: { failure?: string }): ReactNode {
  if (failure) return <p className="card model-wait problem">The model could not be opened: {failure}</p>;
  return (
    <p className="card model-wait hint" aria-busy="true">
      Opening the model…
    </p>
  );
}

function Cards({ model }: { model: KeptModel }): ReactNode {
  const { design } = model;
  const { answer: menu, failure } = useModelAnswer(model, ASK_FOR_MENU);
  if (!menu) return <Opening failure={failure} />;
  return (
    <div className="explorer-cards" data-prose={design.kind === 'facts' && PRESENTATIONS[design.language].isProse}>
      {design.kind === 'facts' && (
        <InTurn>
          <FactsMap model={model} design={design} edits={menu.edits} />
        </InTurn>
      )}
      <InTurn>
        <AskModel model={model} menu={menu} />
      </InTurn>
    </div>
  );
}

function Content({ design, report }: RunProps): ReactNode {
  const found = useModelOfReport(design, report);
  switch (found.status) {
    case 'untrusted':
      return <p className="card model-wait">This run's design has code that you have not agreed to run.</p>;
    case 'gone':
      return <TrainAgain design={design} report={report} />;
    case 'opening':
      return <Opening />;
    case 'failed':
      return <Opening failure={found.failure} />;
    case 'ready':
      return (
        <>
          <ModelNotes report={report} difference={found.difference} />
          <Cards key={keyOfRun(design)} model={found.model} />
        </>
      );
  }
}

/** It renders nothing until a run is over. */
export function ModelExplorer({ design, report }: RunProps): ReactNode {
  if (!report.isOver) return null;
  return (
    <section id={EXPLORER_ID} tabIndex={-1} aria-label="Inside the model" className="explorer">
      <header className="section-header">
        <h2>Inside the model</h2>
        {report.runs && (
          <p className="hint">
            This is the model of the first of {report.runs.length} runs, with seed {design.trial.seed}.
          </p>
        )}
      </header>
      <Content design={design} report={report} />
    </section>
  );
}

/** Shows the results of a model that was trained elsewhere, beside a trial of the same design if there is one. */

import { TriangleAlert } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Design } from '../../engine/design/design';
import { editFolderName, editPhaseNames } from '../../engine/edits/folder-name';
import { formatCount } from '../../engine/settings/numbers';
import { PRETRAIN } from '../../trial/data/trial-data';
import { isOwnGroup } from '../../trial/results/edit-scores';
import { outcomeOf } from '../../trial/results/edit-verdict';
import { resultOf, type TrialReport } from '../../trial/results/report';
import { formatMeasure, MEASURE_MEANINGS, phasesOf, resultCharts, summaryOf } from '../../trial/results/results-charts';
import type { ResultsFile } from '../../trial/results/results-file';
import type { Measure } from '../../trial/results/results-schema';
import type { ListedTrial } from '../../worker/trial-storage';
import { ChartCard } from '../charts/ChartCard';
import { PlainTable } from '../PlainTable';
import { replaceDraft } from '../state/design';
import { closeResults } from '../state/results';
import { Findings } from './Findings';
import { Groups } from './Groups';
import { changesOfData, describeChanges } from './trial-names';

export function isOfDesign(file: ResultsFile, design: Design): boolean {
  return file.design !== undefined && changesOfData(file.design, design).length === 0;
}

function OtherDesign({ own, design }: { own?: Design; design?: Design }): ReactNode {
  const changes = useMemo(() => (own && design ? changesOfData(own, design) : []), [own, design]);
  if (own && changes.length === 0) return null;
  return (
    <div className="card outdated" role="status">
      <TriangleAlert />
      {own ? (
        <>
          <p>
            <strong>These results are of another design.</strong> From it to this one: {describeChanges(changes)}.
          </p>
          <button type="button" className="button" onClick={() => replaceDraft(own)}>
            Open its design
          </button>
        </>
      ) : (
        <p>
          <strong>These results do not say which design they are of,</strong> so no trial is drawn beside them.
        </p>
      )}
    </div>
  );
}

function Measures({ measures }: { measures: readonly Measure[] }): ReactNode {
  return (
    <figure className="card chart" aria-label="Measures of the edit">
      <figcaption>
        <h3>Measures of the edit</h3>
      </figcaption>
      <PlainTable className="edit-measures" headings={['Measure', 'Cases', 'Before', 'After']}>
        {measures.map(({ name, rows, before, value }) => {
          const [label, meaning] = MEASURE_MEANINGS.get(name) ?? [name];
          return (
            <tr key={name}>
              <th scope="row">
                {label} <span className="hint">{meaning}</span>
              </th>
              <td>{formatCount(rows)}</td>
              <td>{typeof before === 'number' ? formatMeasure(name, before) : '–'}</td>
              <td>
                <strong>{formatMeasure(name, value)}</strong>
              </td>
            </tr>
          );
        })}
      </PlainTable>
    </figure>
  );
}

function Pretraining({ file, trial }: { file: ResultsFile; trial?: TrialReport }): ReactNode {
  const charts = useMemo(() => resultCharts(file, trial), [file, trial]);
  return (
    <div className="chart-grid">
      {charts.map((chart) => (
        <ChartCard key={chart.id} chart={chart} />
      ))}
    </div>
  );
}

/** A file may hold any of its design's edits, so they are numbered as in the design, or without one as in the file. */
function titleOfEdit(file: ResultsFile, phase: string): string {
  const ofDesign = file.design?.kind === 'facts' ? file.design.edits : [];
  const lists = [
    editPhaseNames(ofDesign),
    ofDesign.map(editFolderName),
    phasesOf(file).filter((one) => one !== PRETRAIN),
  ];
  const edits = lists.find((names) => names.includes(phase)) ?? [];
  return edits.length > 1 ? `Edit ${edits.indexOf(phase) + 1}` : 'The edit';
}

function Edit({ file, phase, trial }: { file: ResultsFile; phase: string; trial?: TrialReport }): ReactNode {
  const outcome = outcomeOf(file, { name: phase });
  const measures = file.measures.filter((measure) => measure.phase === phase);
  const groups = file.results
    .filter((result) => isOwnGroup(result, phase))
    .map((after) => ({
      set: file.sets[after.set],
      before: resultOf(file, PRETRAIN, after.set),
      after,
      tried: trial && resultOf(trial, phase, after.set),
    }));
  return (
    <>
      <header className="section-header">
        <h2 title={phase}>{titleOfEdit(file, phase)}</h2>
      </header>
      <div className="chart-grid">
        {outcome && <Findings findings={outcome.findings} />}
        {measures.length > 0 && <Measures measures={measures} />}
        {groups.length > 0 && <Groups groups={groups} isOfTrial={false} />}
      </div>
    </>
  );
}

export function OpenedResults({
  file,
  design,
  trials,
}: {
  file: ResultsFile;
  design?: Design;
  trials: readonly ListedTrial[];
}): ReactNode {
  const trial = useMemo(
    () =>
      trials
        .flatMap(({ experiment }) => experiment.variants)
        .find((variant) => variant.report?.isOver && isOfDesign(file, variant.design))?.report,
    [file, trials],
  );
  const { finding, context } = summaryOf(file);
  return (
    <section aria-label="Opened results" className="opened-results">
      <header className="section-header">
        <h2>Results of {file.name}</h2>
        <button type="button" className="button quiet" onClick={closeResults}>
          Close results
        </button>
      </header>
      <OtherDesign own={file.design} design={design} />
      <div className="card verdict">
        <h2>{finding}</h2>
        <p className="hint">
          {context} {!trial && design && isOfDesign(file, design) && 'Press Train to see a tiny model beside it.'}
        </p>
      </div>
      {phasesOf(file).map((phase) =>
        phase === PRETRAIN ? (
          <Pretraining key={phase} file={file} trial={trial} />
        ) : (
          <Edit key={phase} file={file} phase={phase} trial={trial} />
        ),
      )}
    </section>
  );
}

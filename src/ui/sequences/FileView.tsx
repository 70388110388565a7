/** The view of a user's file of sequences, with its statistics and checks. It takes the place of the design. */
import { ArrowLeft } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Expectations } from '../../engine/analysis/measures/checks';
import { sumOf } from '../../engine/arithmetic/sum';
import { describeReading, nameOfShards } from '../../engine/reading/reading';
import { formatBytes, parseNumber } from '../../engine/settings/numbers';
import type { AnalysisRequest, FileAnalysis } from '../../worker/analyze-files';
import { Charts } from '../preview/Charts';
import { Checks } from '../preview/Checks';
import { Headline } from '../preview/Headline';
import { Pager } from '../preview/Pager';
import { describeRefusal } from '../reading/ChoiceControls';
import { ReadingPane } from '../reading/ReadingPane';
import { SidePane } from '../settings/SidePane';
import { TextField } from '../settings/TextField';
import { startAnalysis } from '../state/analysis';
import { pickedOf, showTableReview } from '../state/files';
import { pickFiles } from '../state/pick-files';
import { type Analysis, backToDesign } from '../state/view';
import { RowList } from './RowList';

const BOUNDS: readonly { key: keyof Expectations; label: string; help: string }[] = [
  { key: 'vocabSize', label: 'Vocabulary', help: 'Every ID should be below this.' },
  { key: 'minLength', label: 'Shortest', help: 'No sequence should have fewer tokens.' },
  { key: 'maxLength', label: 'Longest', help: 'No sequence should have more tokens.' },
];

function FilePane({ analysis }: { analysis: Analysis }): ReactNode {
  const { name, request, result } = analysis;
  const { files, val, expectations } = request;
  const change = (changed: Partial<AnalysisRequest>): Promise<void> =>
    startAnalysis({ ...analysis, request: { ...request, ...changed } });
  const bytes = sumOf(files, ({ file }) => file.size);
  const mayBeTable =
    files.length === 1 && !result?.bundle.found.format && (result?.readings[0]?.reading.columns.length ?? 0) > 1;
  return (
    <SidePane label="File" hasProblem={Boolean(result?.refusal)}>
      <div className="settings-note">
        <h2>{name}</h2>
        <p className="hint">{formatBytes(bytes)}, read on this machine.</p>
        {mayBeTable && (
          <button type="button" className="button quiet" onClick={() => showTableReview(files[0].file)}>
            Read as a table of facts
          </button>
        )}
      </div>
      {result && <ReadingPane request={request} result={result} onChange={change} />}
      <div className="settings-note">
        <h3>Check it against</h3>
        {BOUNDS.map(({ key, label, help }) => (
          <div key={key}>
            <TextField
              label={label}
              placeholder="any"
              value={String(expectations[key] ?? '')}
              accepts={(text) => text.trim() === '' || Number.isInteger(parseNumber(text))}
              onChange={(text) => change({ expectations: { ...expectations, [key]: parseNumber(text) } })}
            />
            <p className="hint">{help}</p>
          </div>
        ))}
        <button
          type="button"
          className="button"
          onClick={() => pickFiles('file', (picked) => change({ val: pickedOf(picked) }))}
        >
          Choose a validation file
        </button>
        <p className="hint">
          {val ? `Rows shared with ${val[0].file.name} are reported.` : 'To look for rows that the two share.'}
        </p>
      </div>
    </SidePane>
  );
}

const PAGE_SIZE = 4;

function RowsRead({ rows }: { rows: FileAnalysis['firstRows'] }): ReactNode {
  const [wanted, setWanted] = useState(0);
  const first = wanted < rows.length ? wanted : 0;
  return (
    <section className="card" aria-label="First rows">
      <header className="card-header">
        <h2>First rows, as read</h2>
        <Pager first={first} pageSize={PAGE_SIZE} count={rows.length} onChange={setWanted} />
      </header>
      <RowList samples={rows.slice(first, first + PAGE_SIZE)} />
    </section>
  );
}

/** A reader's warnings stand with the issues, since they put the measures in doubt. */
function FileChecks({ readings, preview }: FileAnalysis): ReactNode {
  if (!preview?.checks) return null;
  const prefixOf = (names: readonly string[]): string => (readings.length > 1 ? `${nameOfShards(names)}: ` : '');
  const warnings = readings.flatMap(({ names, reading }) =>
    Array.from(reading.warnings.keys(), (warning) => ({
      check: 'reading',
      count: 0,
      message: prefixOf(names) + warning,
      advice: '',
    })),
  );
  const notes = readings.map(({ names, reading }) => prefixOf(names) + describeReading(reading, false).join(' '));
  const issues = [...warnings, ...preview.checks.issues];
  return <Checks {...preview.checks} issues={issues} notes={notes} />;
}

export default function FileView({ analysis }: { analysis: Analysis }): ReactNode {
  const { progress, result } = analysis;
  const failure = analysis.failure ?? (result?.refusal && describeRefusal(result.refusal));
  return (
    <>
      <FilePane analysis={analysis} />
      <main
        id="preview"
        tabIndex={-1}
        className="preview"
        aria-label="Statistics of the file"
        aria-busy={progress !== undefined}
      >
        <button type="button" className="button way-back" onClick={backToDesign}>
          <ArrowLeft /> Back to the design
        </button>
        {failure && progress === undefined && (
          <p className="card preview-note problem" role="alert">
            {failure}
          </p>
        )}
        {progress !== undefined && !result?.preview && (
          <progress className="reading" aria-label="Reading the file" value={progress} />
        )}
        {result?.preview && (
          <div className={progress === undefined ? 'preview-content' : 'preview-content stale'}>
            <Headline figures={result.preview.figures} />
            <FileChecks {...result} />
            <RowsRead rows={result.firstRows} />
            <Charts sections={result.preview.sections} />
          </div>
        )}
      </main>
    </>
  );
}

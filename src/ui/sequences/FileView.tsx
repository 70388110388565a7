import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Expectations } from '../../engine/analysis/checks';
import { formatBytes, parseNumber } from '../../engine/settings/numbers';
import { Charts } from '../preview/Charts';
import { Checks } from '../preview/Checks';
import { Headline } from '../preview/Headline';
import { TextField } from '../settings/TextField';
import { type Analysis, analyze, closeAnalysis } from '../state/analysis';
import { pickFiles } from '../state/pick-files';

const BOUNDS: readonly { key: keyof Expectations; label: string; help: string }[] = [
  { key: 'vocabSize', label: 'Vocabulary', help: 'Every ID should be below this.' },
  { key: 'minLength', label: 'Shortest', help: 'No sequence should have fewer tokens.' },
  { key: 'maxLength', label: 'Longest', help: 'No sequence should have more tokens.' },
];

function FilePane({ analysis }: { analysis: Analysis }): ReactNode {
  const { train, val, expectations } = analysis;
  return (
    <aside className="settings" aria-label="File">
      <div className="settings-note">
        <h2>{train.name}</h2>
        <p className="hint">{formatBytes(train.size)}, read on this machine.</p>
        <button type="button" className="button" onClick={closeAnalysis}>
          <ArrowLeft /> Back to the design
        </button>
      </div>
      <div className="settings-note">
        <h3>Check it against</h3>
        {BOUNDS.map(({ key, label, help }) => (
          <div key={key}>
            <TextField
              label={label}
              placeholder="any"
              value={String(expectations[key] ?? '')}
              accepts={(text) => text.trim() === '' || Number.isInteger(parseNumber(text))}
              onChange={(text) => analyze({ ...analysis, expectations: { ...expectations, [key]: parseNumber(text) } })}
            />
            <p className="hint">{help}</p>
          </div>
        ))}
        <button
          type="button"
          className="button"
          onClick={() => pickFiles('file', ([file]) => analyze({ ...analysis, val: file }))}
        >
          Choose a validation file
        </button>
        <p className="hint">
          {val ? `Rows shared with ${val.name} are reported.` : 'To look for rows that the two share.'}
        </p>
      </div>
    </aside>
  );
}

export default function FileView({ analysis }: { analysis: Analysis }): ReactNode {
  const { progress, result, failure } = analysis;
  return (
    <>
      <FilePane analysis={analysis} />
      <main className="preview" aria-label="Statistics of the file" aria-busy={progress !== undefined}>
        {failure && (
          <p className="card preview-note problem" role="alert">
            {failure}
          </p>
        )}
        {progress !== undefined && !result && (
          <progress className="reading" aria-label="Reading the file" value={progress} />
        )}
        {result && (
          <div className={progress === undefined ? 'preview-content' : 'preview-content stale'}>
            <Headline figures={result.preview.figures} />
            {result.preview.checks && <Checks {...result.preview.checks} notes={result.notes} />}
            <Charts sections={result.preview.sections} />
          </div>
        )}
      </main>
    </>
  );
}

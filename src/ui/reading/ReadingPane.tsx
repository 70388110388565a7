/** The side pane's controls for how a file of sequences is read. */
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Choices, SEQUENCE_ROLES } from '../../engine/reading/choices';
import type { Column } from '../../engine/reading/reading';
import type { AnalysisRequest, FileAnalysis } from '../../worker/analyze-files';
import { pickFiles } from '../state/pick-files';
import { ChoiceControls } from './ChoiceControls';

/** When many columns have one token each, only those at the edges can have another role, so few get a control. */
const EDGE_COLUMNS = 3;
const MAX_COLUMNS = 12;

interface RolesProps {
  readonly columns: readonly Column[];
  readonly choices: Choices;
  onChange(choices: Choices): void;
}

function Roles({ columns, choices, onChange }: RolesProps): ReactNode {
  const chosen = (place: number): string | undefined =>
    choices.columns?.find((entry) => entry.startsWith(`#${place + 1}=`))?.split('=')[1];
  const choose = (place: number, role: string): void => {
    const others = choices.columns?.filter((entry) => !entry.startsWith(`#${place + 1}=`)) ?? [];
    onChange({ ...choices, columns: [...others, `#${place + 1}=${role}`] });
  };
  const limit = columns.filter(({ role }) => role === 'tokens').length > 1 ? EDGE_COLUMNS : MAX_COLUMNS;
  const places = [...columns.keys()].filter((place) => place < limit - 1 || place === columns.length - 1);
  return places.map((place) => {
    const name = columns[place].name || `Column ${place + 1}`;
    return (
      <label key={place} className="setting-row choice">
        <span className={columns[place].name ? 'column-name' : undefined}>{name}</span>
        <select
          className="text-input"
          aria-label={`Role of ${name}`}
          value={chosen(place) ?? columns[place].role}
          onChange={({ target }) => choose(place, target.value)}
        >
          {SEQUENCE_ROLES.map((role) => (
            <option key={role}>{role}</option>
          ))}
        </select>
      </label>
    );
  });
}

interface ReadingPaneProps {
  readonly request: AnalysisRequest;
  readonly result: FileAnalysis;
  onChange(change: Partial<AnalysisRequest>): void;
}

/** The choices behind the rows on screen, as controls. */
export function ReadingPane({ request, result: { bundle, readings, refusal }, onChange }: ReadingPaneProps): ReactNode {
  const { choices } = request;
  const file = (refusal ? readings.at(-1) : readings[0])?.reading;
  const reading = { found: { ...file?.found, ...bundle.found }, options: { ...file?.options, ...bundle.options } };
  const choose = (next: Choices): void => onChange({ choices: next });
  const pick = (what: 'lengths' | 'mask') => () =>
    pickFiles('file', ([picked]) => {
      const borders = what === 'lengths' && { seqLength: undefined, endToken: undefined };
      onChange({ lengths: undefined, mask: undefined, [what]: picked, choices: { ...choices, ...borders } });
    });
  const added = request.lengths ?? request.mask;
  return (
    <div className="settings-note reading-pane">
      <h3>How it is read</h3>
      <ChoiceControls reading={reading} choices={choices} open={refusal?.choice} onChange={choose} />
      {file && (file.columns.length > 1 || refusal?.choice === 'columns') && (
        <Roles columns={file.columns} choices={choices} onChange={choose} />
      )}
      <div className="button-row">
        {added ? (
          <button type="button" className="button" onClick={() => onChange({ lengths: undefined, mask: undefined })}>
            <X /> <span>Remove {added.name}</span>
          </button>
        ) : (
          <>
            <button type="button" className="button" onClick={pick('lengths')}>
              Add lengths
            </button>
            <button type="button" className="button" onClick={pick('mask')}>
              Add a mask
            </button>
          </>
        )}
      </div>
      <p className="hint">A pad token, a lengths file or a mask keeps padding out of the measures.</p>
    </div>
  );
}

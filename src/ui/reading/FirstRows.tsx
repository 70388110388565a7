/** Shows the first rows of a table under review, and lets the user choose each column's role. */
import type { ReactNode } from 'react';
import { type Choices, TABLE_ROLES } from '../../engine/reading/choices';
import { isMissing } from '../../engine/reading/columns';
import type { Reading } from '../../engine/reading/reading';
import { countOf } from '../../engine/settings/numbers';

const SHOWN_COLUMNS = 100;

/** A role that only one column can have is swapped with the column that had it. */
function withRole(roles: readonly string[], place: number, role: string): string[] {
  const isTriples = roles.includes('relationship');
  const isSole = role === 'subject' || role === 'relationship' || (role === 'object' && isTriples);
  const next = roles.map((other) => (isSole && other === role ? roles[place] : other)).with(place, role);
  if (isTriples || role !== 'relationship') return next;
  return next.map((other, column) => (other === 'object' && column !== next.indexOf('object') ? 'skip' : other));
}

interface FirstRowsProps {
  readonly reading: Reading;
  readonly choices: Choices;
  onChange(choices: Choices): void;
}

/** The start of a table, with each column in the colour of its role and a control for that role. */
export function FirstRows({ reading: { columns, firstRows }, choices, onChange }: FirstRowsProps): ReactNode {
  const roles = choices.columns?.length === columns.length ? choices.columns : columns.map(({ role }) => role);
  const width = Math.max(columns.length, ...firstRows.map(({ cells }) => cells.length));
  const places = Array.from({ length: Math.min(width, SHOWN_COLUMNS) }, (_, place) => place);
  const hasNamedRelationships = !roles.includes('relationship');
  const toneOf = (place: number): string | undefined => (roles[place] === 'skip' ? undefined : roles[place]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may have no control inside to take the focus
    <section className="first-rows" aria-label="First rows" tabIndex={0}>
      <table>
        {columns.length > 0 && (
          <thead>
            <tr>
              <td />
              {places.map((place) => {
                const name = columns[place]?.name;
                const isRelationship = hasNamedRelationships && roles[place] === 'object';
                return (
                  <th key={place} scope="col">
                    <select
                      className="text-input"
                      aria-label={`Role of ${name || `column ${place + 1}`}`}
                      data-tone={toneOf(place)}
                      value={roles[place]}
                      onChange={({ target }) =>
                        onChange({ ...choices, tableLayout: undefined, columns: withRole(roles, place, target.value) })
                      }
                    >
                      {TABLE_ROLES.map((role) => (
                        <option key={role}>{role}</option>
                      ))}
                    </select>
                    <span
                      className={name ? 'name' : 'name unnamed'}
                      data-tone={isRelationship ? 'relationship' : undefined}
                      title={name}
                    >
                      {name || `column ${place + 1}`}
                    </span>
                  </th>
                );
              })}
              {width > places.length && <th>{countOf(width - places.length, 'more column')}</th>}
            </tr>
          </thead>
        )}
        <tbody>
          {firstRows.map(({ row, cells }) => (
            <tr key={row}>
              <th scope="row">{row}</th>
              {places.map((place) => (
                <td
                  key={place}
                  title={cells[place]}
                  data-tone={isMissing(cells[place]) && !choices.keepNa ? undefined : toneOf(place)}
                >
                  {cells[place]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

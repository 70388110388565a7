/** The preview of an edit: the facts that it changes, its training rows and its groups of probes. */

import { type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import type { EditPreview } from '../../engine/analysis/facts/edit-preview';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { countOf, formatCount, formatPercent } from '../../engine/settings/numbers';
import type { Question } from '../../worker/previewer';
import { PlainTable } from '../PlainTable';
import { useAnswer } from '../state/answers';
import { useDraft } from '../state/design';
import { useFactToShow } from '../state/edit-fact';
import { showEdit, usePreview } from '../state/preview';
import { SubjectDrawing } from './SubjectDrawing';
import { Words } from './Words';

const CAPTIONS = {
  change: {
    answer: 'after',
    drawing: 'Change and ripples',
    boxes: 'A bold box is edited. A dashed one is probed to see if it follows.',
    groups:
      'Probes test each group after the edit. Training on unchanged facts too keeps a model from giving one answer to everything.',
  },
  teach: {
    answer: 'taught',
    drawing: 'What is taught',
    boxes: 'A bold box is taught. No answer changes.',
    groups:
      'Probes test each group afterwards. A group with no training rows shows what the teaching does to other facts.',
  },
};

const captionsOf = ({ teaches }: EditPreview): typeof CAPTIONS.change => (teaches ? CAPTIONS.teach : CAPTIONS.change);

function Changes({ edit }: { edit: EditPreview }): ReactNode {
  const [wanted, setWanted] = useState(0);
  const picked = wanted < edit.changes.length ? wanted : 0;
  const { reached } = edit.changes[picked];
  const table = useRef<HTMLTableElement>(null);
  const { fact, draft } = useFactToShow();
  useEffect(() => {
    if (!fact || draft !== useDraft.getState().draft) return;
    const place = edit.changes.findIndex(
      (change) => change.fact.head === fact.head && change.fact.relationship === fact.relationship,
    );
    if (place < 0) return;
    useFactToShow.setState({ fact: undefined });
    setWanted(place);
    table.current?.closest('figure')?.scrollIntoView({ block: 'center' });
    table.current?.querySelectorAll('button')[place].focus();
  }, [edit, fact, draft]);
  const captions = captionsOf(edit);
  const rows = edit.changes.map((change, place) => ({ ...change, place }));
  return (
    <>
      <figure className="card chart" aria-label={edit.title}>
        <figcaption>
          <h3>{edit.title}</h3>
          <p className="hint">
            {edit.changed > rows.length
              ? `The first ${rows.length} of ${countOf(edit.changed, 'fact')}`
              : countOf(edit.changed, 'fact')}
            . {rows.length > 1 && 'Pick one to draw it.'}
          </p>
        </figcaption>
        <div className="graph-table edited-facts">
          <table ref={table}>
            <thead>
              <tr>
                <th>about</th>
                <th>relationship</th>
                <th>before</th>
                <th>{captions.answer}</th>
              </tr>
            </thead>
            <tbody>
              {rows.map(({ place, head, relationship, before, after, isNested }) => (
                <tr key={place} className={place === picked ? 'selected' : undefined}>
                  <th scope="row">
                    <button
                      type="button"
                      data-tone="subject"
                      aria-pressed={place === picked}
                      onClick={() => setWanted(place)}
                    >
                      {head}
                    </button>
                  </th>
                  <td data-tone="relationship">{relationship}</td>
                  <td>{before}</td>
                  <td data-tone={isNested ? 'nested' : 'object'}>{after}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </figure>
      <figure className="card chart" aria-label={captions.drawing}>
        <figcaption>
          <h3>{captions.drawing}</h3>
          <p className="hint">{captions.boxes}</p>
        </figcaption>
        <div className="neighbourhood">
          {reached ? <SubjectDrawing {...reached} /> : <p className="hint">No subject has this object.</p>}
        </div>
      </figure>
    </>
  );
}

function Groups({ edit }: { edit: EditPreview }): ReactNode {
  return (
    <figure className="card chart wide" aria-label="Probe groups">
      <figcaption>
        <h3>Probe groups</h3>
        <p className="hint">{captionsOf(edit).groups}</p>
      </figcaption>
      <PlainTable
        headings={[
          'Group',
          { text: 'Trained', title: 'How many training rows the group has' },
          'Probes',
          { text: 'Chance', title: 'Guessing the likeliest object' },
          { text: 'Shortcut', title: "Always giving the group's commonest answer" },
        ]}
      >
        {edit.groups.map(({ name, label, purpose, trained, probes, chance, commonest, hasOneAnswer }) => (
          <tr key={name}>
            <th scope="row" title={`In the download, its files are named ${name}`}>
              {label}
              <p className="hint">{purpose}</p>
            </th>
            <td>{formatCount(trained)}</td>
            <td>{formatCount(probes)}</td>
            <td>{formatPercent(chance, 2)}</td>
            <td>
              {formatPercent(commonest, 2)}
              {hasOneAnswer && <p className="hint">one answer</p>}
            </td>
          </tr>
        ))}
      </PlainTable>
      {edit.groups.some(({ hasOneAnswer }) => hasOneAnswer) && (
        <p className="card-footer hint">
          Where all probes of a group have one answer, a model that always gives it scores 100%. Read such a group
          beside the others.
        </p>
      )}
    </figure>
  );
}

export function EditView({ design }: { design: FactsDesign }): ReactNode {
  const place = usePreview(({ edit }) => Math.min(edit, design.edits.length - 1));
  const question: Question<EditPreview> = useCallback((api) => api.edit(place), [place]);
  const edit = useAnswer(design, question);
  const names = design.edits.map((_, other) => `Edit ${other + 1}`);
  return (
    <section aria-label="Edit preview">
      <header className="section-header">
        <h2>{names.length > 1 ? `Edit ${place + 1}` : 'The edit'}</h2>
        <p className="hint edit-summary" title={edit && `In the download, its folder is ${edit.folder}`}>
          {edit?.summary}
        </p>
        {names.length > 1 && (
          <select
            className="text-input"
            aria-label="Edit to show"
            value={place}
            onChange={({ target }) => showEdit(Number(target.value))}
          >
            {names.map((name, value) => (
              <option key={name} value={value}>
                {name}
              </option>
            ))}
          </select>
        )}
      </header>
      {edit && (
        <div className="chart-grid">
          <Changes edit={edit} />
          <figure className="card chart wide" aria-label="Training rows">
            <figcaption>
              <h3>Training rows</h3>
              <p className="hint">The first rows that a model is tuned on: a prompt, and then its answer.</p>
            </figcaption>
            <ol className="samples short">
              {edit.rows.map(({ row, prompt, answer }) => (
                <li key={row} className="sample">
                  <span>
                    <Words words={prompt} /> → <Words words={answer} />
                  </span>
                </li>
              ))}
            </ol>
          </figure>
          <Groups edit={edit} />
        </div>
      )}
    </section>
  );
}

import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isRecord, type Values } from '../../engine/settings/setting';
import { textOf, valueOfText } from '../settings/NumberControls';
import { TextField } from '../settings/TextField';
import { editSetting, endGesture, setSetting } from '../state/design';
import type { EditorProps } from './Editor';

/** What "Add a cohort" offers, in turn. */
const SUGGESTIONS = [
  { name: 'once', share: 0.1, repeats: 1 },
  { name: 'unseen', share: 0.1, repeats: 0 },
];

function nextCohort(cohorts: readonly Values[]): Values {
  const isFree = (name: string): boolean => cohorts.every((cohort) => cohort.name !== name);
  let number = cohorts.length + 1;
  while (!isFree(`cohort${number}`)) number++;
  return SUGGESTIONS.find(({ name }) => isFree(name)) ?? { name: `cohort${number}`, share: 0.05, repeats: 2 };
}

export default function CohortsEditor({ setting: { key }, value }: EditorProps): ReactNode {
  const cohorts = Array.isArray(value) ? value.filter(isRecord) : [];
  const rows = cohorts.map((cohort, place) => ({ title: `Cohort ${place + 1}`, cohort, place }));
  return (
    <div className="editor-list">
      {rows.map(({ title, cohort, place }) => {
        const change = (changed: Values): void => editSetting(key, cohorts.with(place, { ...cohort, ...changed }));
        return (
          <fieldset key={title} className="editor-box stage" aria-label={title}>
            <div className="editor-line">
              <TextField
                bare
                label="Name"
                value={String(cohort.name ?? '')}
                onChange={(name) => change({ name })}
                onBlur={endGesture}
              />
              <button
                type="button"
                className="button quiet icon"
                aria-label={`Remove ${title}`}
                onClick={() => setSetting(key, cohorts.toSpliced(place, 1))}
              >
                <X />
              </button>
            </div>
            {Object.entries({ share: 'Share of subjects', repeats: 'Its repeats' }).map(([field, label]) => (
              <TextField
                key={field}
                label={label}
                value={textOf(cohort[field])}
                onChange={(text) => change({ [field]: valueOfText(text, false) })}
                onBlur={endGesture}
              />
            ))}
          </fieldset>
        );
      })}
      <button type="button" className="button" onClick={() => setSetting(key, [...cohorts, nextCohort(cohorts)])}>
        <Plus /> Add a cohort
      </button>
    </div>
  );
}

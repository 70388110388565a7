/** The editor of a sweep: which settings vary, and over which values. */
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { firstValues } from '../../engine/design/first-values';
import { sweepableSettings } from '../../engine/design/sweep';
import { isRecord } from '../../engine/settings/is-record';
import { applies } from '../../engine/settings/setting';
import { MAX_SWEPT_SETTINGS } from '../../engine/settings/sweep';
import { TextField } from '../settings/TextField';
import { check, editSetting, endGesture, setSetting, useDraft } from '../state/design';
import type { EditorProps } from './editor-props';

export default function SweepEditor({ value }: EditorProps): ReactNode {
  const draft = useDraft((state) => state.draft);
  const sweep = isRecord(value) ? value : {};
  const settings = sweepableSettings(draft);
  const offered = settings.filter((setting) => applies(setting, draft) && !(setting.key in sweep));
  const add = (key: string): void => {
    const setting = offered.find((other) => other.key === key);
    const choices = setting ? firstValues(setting, draft[key]).map((values) => ({ ...sweep, [key]: values })) : [];
    setSetting('sweep', choices.find((choice) => check({ ...draft, sweep: choice }).design) ?? choices[0] ?? sweep);
  };
  return (
    <div className="editor-list">
      {Object.entries(sweep).map(([key, values]) => {
        const label = settings.find((setting) => setting.key === key)?.label ?? key;
        const { [key]: _, ...others } = sweep;
        return (
          <div key={key} className="editor-box">
            <div className="editor-line">
              <span>{label}</span>
              <button
                type="button"
                className="button quiet icon"
                aria-label={`Stop varying ${label}`}
                onClick={() => setSetting('sweep', others)}
              >
                <X />
              </button>
            </div>
            <TextField
              bare
              label={`Values of ${label}`}
              placeholder="such as 10, 20, 1k or 1..5"
              value={Array.isArray(values) ? values.join(', ') : String(values)}
              onChange={(text) => editSetting('sweep', { ...sweep, [key]: text })}
              onBlur={endGesture}
            />
          </div>
        );
      })}
      {Object.keys(sweep).length < MAX_SWEPT_SETTINGS && (
        <select
          className="text-input"
          aria-label="Vary a setting"
          value=""
          onChange={({ target }) => add(target.value)}
        >
          <option value="">Vary a setting…</option>
          {offered.map(({ key, label }) => (
            <option key={key} value={key}>
              {label} ({key})
            </option>
          ))}
        </select>
      )}
    </div>
  );
}

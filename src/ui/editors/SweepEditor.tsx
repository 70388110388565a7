/** The editor of a sweep: which settings vary, and over which values. */
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import type { Design } from '../../engine/design/design';
import { firstValues } from '../../engine/design/first-values';
import { labelOfValue, picksRelationship } from '../../engine/design/labels';
import { type SweepableSetting, sweepableSettings } from '../../engine/design/sweepable';
import { isRecord } from '../../engine/settings/is-record';
import type { Values } from '../../engine/settings/setting';
import { MAX_SWEPT_SETTINGS } from '../../engine/settings/sweep';
import { TextField } from '../settings/TextField';
import { check, editSetting, endGesture, setSetting, useDraft } from '../state/design';
import { usePreview } from '../state/preview';
import type { EditorProps } from './editor-props';

/** A sweep of more relationships than this is typed, since their names would fill the pane. */
const MAX_OFFERED_RELATIONSHIPS = 20;

/** All values of a setting that has only a few. Those of any other setting are typed. */
function offeredValues(
  { path, control }: SweepableSetting,
  design: Design | undefined,
): readonly unknown[] | undefined {
  if (control.type === 'switch') return [false, true];
  if (control.type === 'choice') return control.options;
  const hasFew =
    picksRelationship(path) && design?.kind === 'facts' && design.relationships <= MAX_OFFERED_RELATIONSHIPS;
  return hasFew ? indexesUpTo(design.relationships) : undefined;
}

interface SweptValuesProps {
  readonly path: string;
  readonly setting?: SweepableSetting;
  readonly sweep: Values;
}

function SweptValues({ path, setting, sweep }: SweptValuesProps): ReactNode {
  // The design on screen keeps its names while another setting is invalid.
  const design = usePreview(({ shown }) => shown?.design);
  const [label, values] = [`Values of ${setting?.label ?? path}`, sweep[path]];
  const offered = setting && offeredValues(setting, design);
  if (!offered || !Array.isArray(values)) {
    return (
      <TextField
        bare
        label={label}
        placeholder="such as 10, 20, 1k or 1..5"
        value={Array.isArray(values) ? values.join(', ') : String(values)}
        onChange={(text) => editSetting('sweep', { ...sweep, [path]: text })}
        onBlur={endGesture}
      />
    );
  }
  const toggled = (value: unknown): unknown[] =>
    values.includes(value) ? values.filter((other) => other !== value) : [...values, value];
  return (
    <fieldset className="chips" aria-label={label}>
      {[...new Set([...offered, ...values])].map((value) => (
        <label key={String(value)}>
          <input
            type="checkbox"
            checked={values.includes(value)}
            onChange={() => setSetting('sweep', { ...sweep, [path]: toggled(value) })}
          />
          {labelOfValue(path, value, design)}
        </label>
      ))}
    </fieldset>
  );
}

export default function SweepEditor({ value }: EditorProps): ReactNode {
  const draft = useDraft((state) => state.draft);
  const sweep = isRecord(value) ? value : {};
  const settings = sweepableSettings(draft);
  const offered = [...settings.values()].filter(({ path, unmet }) => !unmet && !(path in sweep));
  const groups = [...new Set(offered.map(({ group }) => group))];
  const add = (path: string): void => {
    const setting = settings.get(path);
    const choices = setting ? firstValues(setting, draft).map((values) => ({ ...sweep, [path]: values })) : [];
    setSetting('sweep', choices.find((choice) => check({ ...draft, sweep: choice }).design) ?? choices[0] ?? sweep);
  };
  return (
    <div className="editor-list">
      {Object.keys(sweep).map((path) => {
        const { label = path, changesData = true } = settings.get(path) ?? {};
        const { [path]: _, ...others } = sweep;
        return (
          <div key={path} className="editor-box">
            <div className="editor-line">
              <span title={path}>{label}</span>
              <button
                type="button"
                className="button quiet icon"
                aria-label={`Stop varying ${label}`}
                onClick={() => setSetting('sweep', others)}
              >
                <X />
              </button>
            </div>
            <SweptValues path={path} setting={settings.get(path)} sweep={sweep} />
            {!changesData && <p className="hint">This changes no data, so only a trial varies it.</p>}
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
          {groups.map((title) => (
            <optgroup key={title} label={title}>
              {offered
                .filter(({ group }) => group === title)
                .map(({ path, label }) => (
                  <option key={path} value={path}>
                    {label}
                  </option>
                ))}
            </optgroup>
          ))}
        </select>
      )}
    </div>
  );
}

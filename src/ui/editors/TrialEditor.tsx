/** The editor of a trial's settings: the model and its training. */
import type { ReactNode } from 'react';
import { isRecord } from '../../engine/settings/is-record';
import { applies, defaultsOf, isDefault, settingsOf, type Values } from '../../engine/settings/setting';
import { trialSchema } from '../../engine/settings/trial';
import { SettingField } from '../settings/SettingField';
import { useChecked, useDraft } from '../state/design';
import type { EditorProps } from './editor-props';

const SETTINGS = settingsOf(trialSchema);

export default function TrialEditor({ setting: { key, label }, value }: EditorProps): ReactNode {
  const { problems, warnings } = useChecked();
  const stages = useDraft(({ draft }) => draft.stages);
  const values: Values = { stages, ...defaultsOf(trialSchema), ...(isRecord(value) && value) };
  // A file can set what does not apply. That stays in view, beside its warning.
  const shown = SETTINGS.filter((setting) => applies(setting, values) || !isDefault(setting, values[setting.key]));
  return (
    <fieldset className="editor-box" aria-label={label}>
      <div>
        {shown.map((setting) => {
          const path = `${key}.${setting.key}`;
          return (
            <SettingField
              key={path}
              setting={{ ...setting, key: path }}
              value={values[setting.key]}
              warning={warnings.find(({ field }) => field === path)}
              problem={problems.find(({ field }) => field === path)}
            />
          );
        })}
      </div>
    </fieldset>
  );
}

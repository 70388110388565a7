import type { ReactNode } from 'react';
import { isRecord, settingsOf } from '../../engine/settings/setting';
import { trialSchema } from '../../engine/settings/trial';
import { SettingField } from '../settings/SettingField';
import { useChecked } from '../state/design';
import type { EditorProps } from './Editor';

/** A choice of one is nothing to show. */
const SETTINGS = settingsOf(trialSchema).filter(({ control }) => !('options' in control) || control.options.length > 1);

export default function TrialEditor({ setting: { key, label }, value }: EditorProps): ReactNode {
  const { problems } = useChecked();
  const given = isRecord(value) ? value : {};
  return (
    <fieldset className="editor-box" aria-label={label}>
      <div>
        {SETTINGS.map((setting) => {
          const path = `${key}.${setting.key}`;
          return (
            <SettingField
              key={path}
              setting={{ ...setting, key: path }}
              value={setting.key in given ? given[setting.key] : setting.default}
              problem={problems.find(({ field }) => field === path)}
            />
          );
        })}
      </div>
    </fieldset>
  );
}

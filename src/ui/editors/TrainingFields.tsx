/** The folded part of an edit's box that says how a trial trains the edit. */
import { type ReactNode, useState } from 'react';
import { describeTraining, methodNameOf } from '../../engine/edits/folder-name';
import { editTrainingSchema } from '../../engine/facts/settings/edit-training';
import { isRecord } from '../../engine/settings/is-record';
import { applies, defaultsOf, isDefault, type Setting, settingsOf, type Values } from '../../engine/settings/setting';
import { SettingField } from '../settings/SettingField';
import { useChecked, useDraft } from '../state/design';
import { useRevealsAnyOf } from '../state/reveal';

const SETTINGS = settingsOf(editTrainingSchema);

/** The edit to start from is chosen by its title. A number that names no edit stays in view. */
function withNamedEdits(setting: Setting, editCount: number, value: unknown): Setting {
  if (setting.key !== 'after' || Number(value) >= editCount) return setting;
  const names = Array.from({ length: editCount }, (_, place) => `Edit ${place + 1}`);
  const help = 'A chain of edits shows whether the earlier ones last.';
  return { ...setting, help, control: { type: 'number', names, noneName: 'Pretrained model' } };
}

export function TrainingFields({ value, place }: { value: unknown; place: number }): ReactNode {
  const { design, problems, warnings } = useChecked();
  const editCount = useDraft(({ draft }) => [draft.edits].flat().length);
  const values: Values = { ...defaultsOf(editTrainingSchema), ...(isRecord(value) && value) };
  const prefix = `edits.${place}.training`;
  // A problem unfolds the group, which then stays open while the user mends it.
  const [isOpen, setOpen] = useState(false);
  if (!isOpen && problems.some(({ field }) => field?.startsWith(`${prefix}.`))) setOpen(true);
  if (useRevealsAnyOf([prefix]) && !isOpen) setOpen(true);

  const hasEffect = (setting: Setting): boolean => (setting.key === 'after' ? editCount > 1 : applies(setting, values));
  const shown = SETTINGS.filter((setting) => hasEffect(setting) || !isDefault(setting, values[setting.key]));
  const { data: training } = editTrainingSchema.safeParse(values);
  // While the design is invalid, it is not known whether the edit forgets, so only its training is named.
  const edit = design?.kind === 'facts' ? design.edits.at(place) : undefined;
  const name = edit ? methodNameOf(edit) : training && describeTraining(training);
  return (
    <details className="more" open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        Training in trials
        {name && !isOpen && <span className="summary-note">{name}</span>}
      </summary>
      {isOpen &&
        shown.map((setting) => {
          const path = `${prefix}.${setting.key}`;
          return (
            <SettingField
              key={path}
              setting={{ ...withNamedEdits(setting, editCount, values[setting.key]), key: path }}
              value={values[setting.key]}
              warning={warnings.find(({ field }) => field === path)}
              problem={problems.find(({ field }) => field === path)}
            />
          );
        })}
    </details>
  );
}

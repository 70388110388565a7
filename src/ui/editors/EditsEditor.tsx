/** The editor of a design's list of edits, with the settings of each. */
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import type { Design } from '../../engine/design/design';
import { picksRelationship } from '../../engine/design/labels';
import { firstEditOf } from '../../engine/edits/add-change';
import { namesOf } from '../../engine/facts/language/names';
import { OTHERS } from '../../engine/facts/settings/cohorts';
import { isRecord } from '../../engine/settings/is-record';
import { applies, type Control, isDefault, type Setting, type Values } from '../../engine/settings/setting';
import { SettingField } from '../settings/SettingField';
import { removeEntry, setSetting, useChecked, useDraft } from '../state/design';
import { EDIT_SETTINGS, withEditDefaults, withNewEdit } from '../state/draft';
import { showEdit, usePreview } from '../state/preview';
import { AnotherMethod } from './AnotherMethod';
import { ChangesEditor } from './ChangesEditor';
import type { EditorProps } from './editor-props';
import { TrainingFields } from './TrainingFields';

const LEADING_GROUPS = ['Edit', 'Forgetting', 'Teaching'];

/** A setting that names a cohort offers those that fit it, and keeps in view a name that fits no more. */
function controlOf({ key, control }: Setting, draft: Values, value: unknown): Control {
  if (key !== 'cohort' && key !== 'teach_cohort') return control;
  const cohorts = [
    ...(Array.isArray(draft.cohorts) ? draft.cohorts.filter(isRecord) : []),
    { name: OTHERS, repeats: 1 },
  ];
  const fitting = cohorts.filter(({ repeats }) => (repeats === 0) === (key === 'teach_cohort'));
  return {
    type: 'text',
    names: [...new Set([...fitting.map(({ name }) => name), value].filter(Boolean).map(String))],
  };
}

/** The edited relationship is chosen by its name. A number that names none stays in view. */
function withNamedRelationships(setting: Setting, design: Design | undefined, value: unknown): Setting {
  if (!picksRelationship(setting.key) || design?.kind !== 'facts') return setting;
  const names = indexesUpTo(design.relationships).map(namesOf(design, true).relationship);
  if (names[Number(value)] === undefined) return setting;
  return { ...setting, help: 'The relationship whose facts are edited.', control: { type: 'number', names } };
}

function EditFields({ edit, place, onRemove }: { edit: Values; place: number; onRemove(): void }): ReactNode {
  const draft = useDraft((state) => state.draft);
  const { problems, warnings } = useChecked();
  // The design on screen keeps its names while another setting is invalid.
  const design = usePreview(({ shown }) => shown?.design);
  const pathOf = ({ key }: Setting): string => `edits.${place}.${key}`;
  const problemOf = (setting: Setting) => problems.find(({ field }) => field === pathOf(setting));
  const shown = EDIT_SETTINGS.filter(
    (setting) =>
      setting.key !== 'training' && (applies(setting, { ...draft, ...edit }) || !isDefault(setting, edit[setting.key])),
  );
  const leading = LEADING_GROUPS.flatMap((title) => shown.filter(({ group }) => group === title));
  const rest = shown.filter(({ group }) => !LEADING_GROUPS.includes(group));
  const fieldOf = (setting: Setting): ReactNode => (
    <SettingField
      key={setting.key}
      setting={{
        ...withNamedRelationships(
          { ...setting, control: controlOf(setting, draft, edit[setting.key]) },
          design,
          edit[setting.key],
        ),
        key: pathOf(setting),
      }}
      value={edit[setting.key]}
      problem={problemOf(setting)}
      Editor={setting.key === 'changes' ? ChangesEditor : undefined}
      warning={warnings.find(({ field }) => field === pathOf(setting))}
    />
  );
  const title = `Edit ${place + 1}`;
  return (
    <fieldset className="editor-box" aria-label={title} onFocus={() => showEdit(place)}>
      <div className="editor-line">
        <span>
          <strong>{title}</strong>
        </span>
        <button type="button" className="button quiet icon" aria-label={`Remove ${title}`} onClick={onRemove}>
          <X />
        </button>
      </div>
      <div>{leading.map(fieldOf)}</div>
      <details className="more" open={rest.some(problemOf) || undefined}>
        <summary>Controls and naming</summary>
        {rest.map(fieldOf)}
      </details>
      <TrainingFields value={edit.training} place={place} />
      <AnotherMethod place={place} />
    </fieldset>
  );
}

export default function EditsEditor({ setting: { key }, value }: EditorProps): ReactNode {
  const edits = Array.isArray(value) ? value.filter(isRecord) : [];
  const rows = edits.map((edit, place) => ({ id: `edit-${place}`, edit: withEditDefaults(edit), place }));
  const { design } = useChecked();
  const add = (): void => {
    setSetting(key, withNewEdit(edits, design?.kind === 'facts' ? firstEditOf(design) : {}));
    showEdit(edits.length);
  };
  return (
    <div className="editor-list">
      {rows.map(({ id, edit, place }) => (
        <EditFields key={id} edit={edit} place={place} onRemove={() => removeEntry(key, place)} />
      ))}
      <button type="button" className="button" onClick={add}>
        <Plus /> Add an edit
      </button>
    </div>
  );
}

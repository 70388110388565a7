/** The pane of settings, as a form in groups or as JSON or YAML. */

import { ChevronRight } from 'lucide-react';
import { lazy, type ReactNode, useState } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { describeWithLabels } from '../../engine/design/labels';
import { isDefault, type Setting } from '../../engine/settings/setting';
import { Editor } from '../editors/Editor';
import { Later } from '../Later';
import { Segmented } from '../Segmented';
import { shownSettings, useChecked, useDraft } from '../state/design';
import { useOpenedPreset } from '../state/opened-preset';
import { useRevealsAnyOf } from '../state/reveal';
import { BASIC_GROUPS, orderedGroups } from './group-order';
import { OpenedGraphNote } from './OpenedGraphNote';
import { idOfGroup, PresetNote } from './PresetNote';
import { SettingField } from './SettingField';
import { SidePane } from './SidePane';
import type { EditorLanguage } from './TextView';

const TextView = lazy(() => import('./TextView'));

/** The basic groups are open to begin with. The rest open when something in them is in use. */
function Group({ title, settings }: { title: string; settings: Setting[] }): ReactNode {
  const isBasic = BASIC_GROUPS.includes(title);
  const draft = useDraft((state) => state.draft);
  const { problems, warnings } = useChecked();
  const inUse = settings.some((setting) => !isDefault(setting, draft[setting.key]));
  const hasProblem = problems.some(({ field }) => settings.some(({ key }) => key === field?.split('.')[0]));
  const [open, setOpen] = useState(isBasic);
  const [opened, setOpened] = useState(false);
  if (opened !== (inUse || hasProblem)) {
    setOpened(!opened);
    if (!opened) setOpen(true);
  }
  if (useRevealsAnyOf(settings.map(({ key }) => key)) && !open) setOpen(true);
  // Editors have scripts of their own, which a group does not fetch before it is first opened.
  const [wasOpen, setWasOpen] = useState(open);
  if (open && !wasOpen) setWasOpen(true);
  return (
    <details
      id={idOfGroup(title)}
      className="group"
      open={open}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        <h2>{title}</h2>
        {hasProblem ? (
          <span className="problem">needs a fix</span>
        ) : (
          !isBasic && inUse && <span className="hint">in use</span>
        )}
        <ChevronRight />
      </summary>
      {settings.map((setting) => (
        <SettingField
          key={setting.key}
          setting={setting}
          value={draft[setting.key]}
          problem={problems.find(({ field }) => field === setting.key)}
          warning={warnings.find(({ field }) => field === setting.key)}
          Editor={wasOpen ? Editor : undefined}
        />
      ))}
    </details>
  );
}

function Form(): ReactNode {
  const draft = useDraft((state) => state.draft);
  const { problems } = useChecked();
  const shown = shownSettings(draft);
  const preset = useOpenedPreset()?.preset;
  const groups = orderedGroups([...new Set(shown.map(({ group }) => group))], preset);
  const problemsWithoutField = problems.filter(({ field }) => !shown.some(({ key }) => key === field?.split('.')[0]));
  return (
    <>
      {preset && <PresetNote key={preset.name} preset={preset} groups={groups} />}
      {problemsWithoutField.length > 0 && (
        <p className="settings-note problem" role="alert">
          {problemsWithoutField.map(describeWithLabels).join(' ')} A preset starts afresh.
        </p>
      )}
      {Boolean(draft.stored_graph) && <OpenedGraphNote />}
      {groups.map((title) => (
        <Group key={`${draft.kind} ${title}`} title={title} settings={shown.filter(({ group }) => group === title)} />
      ))}
    </>
  );
}

export function SettingsPane(): ReactNode {
  const draft = useDraft((state) => state.draft);
  const [view, setView] = useState<'Form' | EditorLanguage>('Form');
  const hasProblem = useChecked().problems.length > 0;
  const failure = (
    <p className="settings-note problem" role="alert">
      These settings cannot be shown here. Try another view, or start afresh from a preset.
    </p>
  );
  return (
    <SidePane label="Settings" hasProblem={hasProblem}>
      <div className="settings-views">
        <Segmented label="View of the design" options={['Form', 'JSON', 'YAML']} value={view} onChange={setView} />
      </div>
      <ErrorBoundary fallback={failure} resetKeys={[draft, view]}>
        {view === 'Form' ? (
          <Form />
        ) : (
          <Later>
            <TextView language={view} />
          </Later>
        )}
      </ErrorBoundary>
    </SidePane>
  );
}

/** The page of Help about one setting: what it does, what it takes, and what the manual says about it. */
import type { ReactNode } from 'react';
import { labelOfValue, withLabels } from '../../engine/design/labels';
import { formatCount } from '../../engine/settings/numbers';
import { labelOfOption, type Setting } from '../../engine/settings/setting';
import { ManualLink, ManualText } from './ManualText';
import { titleOfSection } from './sections';
import { explanationsOf, placeOfTopic, type SettingTopic } from './setting-topics';

function Values({ setting: { control, accepts } }: { setting: Setting }): ReactNode {
  if (control.type === 'switch') return 'on or off';
  if (!('options' in control)) return accepts;
  if (!control.optionHelp) return control.options.map((option) => labelOfOption(control, option)).join(', ');
  return (
    <ul>
      {control.options.map((option) => (
        <li key={option}>
          <strong>{labelOfOption(control, option)}.</strong> {control.optionHelp?.[option]}
        </li>
      ))}
    </ul>
  );
}

function describeDefault({ family, setting: { key, default: value } }: SettingTopic): string {
  if (value === null) return 'left empty';
  if (Number.isSafeInteger(value)) return formatCount(Number(value));
  return [value]
    .flat()
    .map((each) => labelOfValue(family.prefix + key, each))
    .join(', ');
}

export function SettingHelp({ topic }: { topic: SettingTopic }): ReactNode {
  const { setting } = topic;
  const explanations = explanationsOf(topic);
  return (
    <div className="prose setting-help">
      <header>
        <p className="hint">Setting of {placeOfTopic(topic)}</p>
        <h1>{setting.label}</h1>
      </header>
      <p>{setting.help}</p>
      {explanations.map(({ section, text }) => (
        <section key={titleOfSection(section)}>
          <ManualText file={section.page.file} text={text} />
          <ManualLink href={[section.page.file, section.anchor].filter(Boolean).join('#')}>
            Read on in {titleOfSection(section)}
          </ManualLink>
        </section>
      ))}
      <dl>
        {setting.control.type !== 'editor' && (
          <>
            <dt>Values</dt>
            <dd>
              <Values setting={setting} />
            </dd>
            <dt>Default</dt>
            <dd>{describeDefault(topic)}</dd>
          </>
        )}
        {setting.needs && (
          <>
            <dt>Applies when</dt>
            <dd>{withLabels(setting.needs.description)}</dd>
          </>
        )}
        <dt>In a design file</dt>
        <dd>
          <code>{setting.key}</code>
        </dd>
      </dl>
    </div>
  );
}

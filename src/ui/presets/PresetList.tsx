/** The dialog that lists the presets of both kinds under their questions, with a search. */
import './PresetList.css';
import { Check } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import type { Preset } from '../../engine/design/presets';
import { countOf } from '../../engine/settings/numbers';
import { Dialog } from '../Dialog';
import { SearchField, type SearchList, useSearchList } from '../search/SearchField';
import { openPreset, useOpenedPreset } from '../state/opened-preset';
import { findPresets, type PresetEntry, type PresetGroup, presetsIn } from './find-presets';
import { PresetThumbnail } from './PresetThumbnail';

const KIND_NAMES = { facts: 'Facts', sequences: 'Sequences' };

interface Listing {
  readonly list: SearchList<Preset>;
  readonly opened?: Preset;
}

function Entry({ entry: { preset, twins }, list, opened }: Listing & { entry: PresetEntry }): ReactNode {
  const propsOf = (each: Preset) => ({
    ...list.optionProps(each),
    'aria-label': each.name,
    'aria-description': each.twin ? `A full size of ${each.twin}. ${each.idea}` : each.idea,
    'aria-current': each === opened,
  });
  return (
    <>
      <div {...propsOf(preset)} className="search-option preset">
        <PresetThumbnail preset={preset} />
        <span className="menu-text">
          <strong>{preset.name}</strong>
          <span>{preset.idea}</span>
        </span>
        {preset === opened && <Check />}
      </div>
      {twins.length > 0 && (
        <div className="twins">
          <span aria-hidden>Full size:</span>
          {twins.map((twin) => (
            <div key={twin.name} {...propsOf(twin)} className="search-option">
              {twin.name}
            </div>
          ))}
        </div>
      )}
    </>
  );
}

function Question({ group: { question, entries }, ...listing }: Listing & { group: PresetGroup }): ReactNode {
  const id = useId();
  return (
    // biome-ignore lint/a11y/useSemanticElements: a listbox holds groups of options, and no fieldsets
    <div role="group" className="preset-group" aria-labelledby={id}>
      <div id={id} className="preset-question">
        {question}
      </div>
      {entries.map((entry) => (
        <Entry key={entry.preset.name} entry={entry} {...listing} />
      ))}
    </div>
  );
}

export default function PresetList({ onClose }: { onClose(): void }): ReactNode {
  const [query, setQuery] = useState('');
  const opened = useOpenedPreset()?.preset;
  const { groups, best } = findPresets(query);
  const options = groups.map(presetsIn);
  const list = useSearchList({
    label: 'Presets',
    groups: options,
    suggested: query === '' ? opened : best,
    onChoose(preset) {
      openPreset(preset);
      onClose();
    },
  });
  const { active } = list;
  const search = (
    <SearchField
      {...list.fieldProps}
      label="Search the presets"
      placeholder="Search, such as grokking"
      data-autofocus
      value={query}
      onQuery={setQuery}
    />
  );
  return (
    <Dialog title="Presets" className="preset-list" tools={search} onClose={onClose}>
      <p role="status" className={groups.length > 0 ? 'unseen' : 'nothing-found'}>
        {groups.length > 0 ? countOf(options.flat().length, 'preset') : `No preset matches "${query}".`}
      </p>
      {groups.length > 0 && (
        <div {...list.listProps} className="preset-options">
          <div className={best ? 'preset-results' : 'preset-overview'}>
            {groups.map((group) => (
              <Question key={group.question} group={group} list={list} opened={opened} />
            ))}
          </div>
        </div>
      )}
      {active && (
        <div className="preset-detail" aria-hidden>
          <span className="tag">{KIND_NAMES[active.settings.kind]}</span>
          <strong>{active.name}</strong>
          <p>{active.idea}</p>
          <span className="hint">↑ ↓ to move, Enter to open</span>
        </div>
      )}
    </Dialog>
  );
}

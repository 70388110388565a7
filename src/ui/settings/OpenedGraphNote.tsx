/** The note above the form of a design whose facts come from a file, with the ways to reword them or to drop them. */
import type { ReactNode } from 'react';
import { valueAtPath } from '../../engine/settings/paths';
import { setSetting, useDraft } from '../state/design';
import { goToGroup } from './PresetNote';

export function OpenedGraphNote(): ReactNode {
  const isTable = useDraft(({ draft }) => Boolean(valueAtPath(draft, 'stored_graph.labels')));
  const isEnglish = useDraft(({ draft }) => draft.language === 'english');
  return (
    <p className="settings-note">
      The facts come from {isTable ? 'your table' : 'an opened dataset'}.
      {isEnglish && (
        <button type="button" className="button" onClick={() => goToGroup('Phrases')}>
          Reword the sentences
        </button>
      )}
      <button type="button" className="button" onClick={() => setSetting('stored_graph', null)}>
        Use random facts instead
      </button>
    </p>
  );
}

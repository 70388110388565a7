/** The editor of a design's further test splits. */
import type { ReactNode } from 'react';
import { EntryList, EntryNumber, type EntryProps, freeName } from './EntryList';
import type { EditorProps } from './editor-props';
import { OverrideFields } from './NumberFields';

function Fields({ entry, onEdit }: EntryProps): ReactNode {
  return (
    <>
      <EntryNumber entry={entry} onEdit={onEdit} field="rows" label="Rows" />
      <OverrideFields value={entry.overrides} onChange={(overrides) => onEdit({ ...entry, overrides })} />
    </>
  );
}

export default function TestsEditor(props: EditorProps): ReactNode {
  return (
    <EntryList
      {...props}
      noun="Test"
      isNamed
      Fields={Fields}
      next={(tests) => ({ name: freeName('', tests), rows: 1000, overrides: {} })}
    />
  );
}

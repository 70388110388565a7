/** The editor of the weighted parts that the training split is mixed from. */
import type { ReactNode } from 'react';
import { EntryList, EntryNumber, type EntryProps } from './EntryList';
import type { EditorProps } from './editor-props';
import { OverrideFields } from './NumberFields';

function Fields({ entry, onEdit }: EntryProps): ReactNode {
  return (
    <>
      <EntryNumber entry={entry} onEdit={onEdit} field="weight" label="Weight" />
      <OverrideFields value={entry.overrides} onChange={(overrides) => onEdit({ ...entry, overrides })} />
    </>
  );
}

export default function MixEditor(props: EditorProps): ReactNode {
  return <EntryList {...props} noun="Part" Fields={Fields} next={() => ({ weight: 1, overrides: {} })} />;
}

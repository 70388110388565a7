/** The editor of cohorts: groups of subjects whose facts are repeated a given number of times. */
import type { ReactNode } from 'react';
import type { Values } from '../../engine/settings/setting';
import { EntryList, EntryNumber, type EntryProps, freeName } from './EntryList';
import type { EditorProps } from './editor-props';

/** What "Add a cohort" offers, in turn. */
const SUGGESTIONS = [
  { name: 'once', share: 0.1, repeats: 1 },
  { name: 'unseen', share: 0.1, repeats: 0 },
];

function nextCohort(cohorts: readonly Values[]): Values {
  const isFree = (name: string): boolean => cohorts.every((cohort) => cohort.name !== name);
  return SUGGESTIONS.find(({ name }) => isFree(name)) ?? { name: freeName('cohort', cohorts), share: 0.05, repeats: 2 };
}

function Fields(props: EntryProps): ReactNode {
  return (
    <>
      <EntryNumber {...props} field="share" label="Share of subjects" />
      <EntryNumber {...props} field="repeats" label="Its repeats" />
    </>
  );
}

export default function CohortsEditor(props: EditorProps): ReactNode {
  return <EntryList {...props} noun="Cohort" isNamed Fields={Fields} next={nextCohort} />;
}

/** The field that renames a relationship of a table, since a column's heading may read badly in a sentence. */
import { type ReactNode, useState } from 'react';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { TextField } from '../settings/TextField';
import { check, editSettings, endGesture, useDraft } from '../state/design';
import { renamedRelationship } from './renamed-relationship';

/** A name that would make the design invalid is not taken, since the editor around this field needs a valid one. */
export function RelationshipName({ design, relationship }: { design: FactsDesign; relationship: number }): ReactNode {
  const [refusal, setRefusal] = useState<string>();
  const labels = design.stored_graph?.labels;
  if (!labels) return null;
  const rename = (name: string): void => {
    const { draft } = useDraft.getState();
    const renamed = renamedRelationship(draft, design, relationship, name);
    const problem = check({ ...draft, ...renamed, phrases: {} }).problems.at(0);
    setRefusal(name.trim() === '' ? 'A relationship needs a name.' : problem?.cause);
    if (!problem) editSettings(renamed);
  };
  const leave = (): void => {
    setRefusal(undefined);
    endGesture();
  };
  return (
    <div className="relationship-name">
      <TextField label="Call it" value={labels.relationships[relationship]} onChange={rename} onBlur={leave} />
      {refusal && (
        <p className="problem" role="alert">
          {refusal}
        </p>
      )}
    </div>
  );
}

/** The map of what a model knows, with the fact that is chosen in it and that fact's causal trace. */
import './FactsMap.css';
import { type ReactNode, useCallback, useMemo, useState } from 'react';
import type { FactsDesign } from '../../../engine/facts/settings/schema';
import { formatCount } from '../../../engine/settings/numbers';
import type { FactPlace } from '../../../trial/explore/fact-probes';
import type { KnowledgeMap } from '../../../trial/explore/knowledge-map';
import { type MapCount, mapCountsOf } from '../../../trial/explore/map-counts';
import { Segmented } from '../../Segmented';
import { FactPanel } from './FactPanel';
import { FactTrace } from './FactTrace';
import { ListField } from './ListField';
import { MapGrid } from './MapGrid';
import { MapLegend } from './MapMarks';
import type { MapSpot } from './map-layout';
import { type KeptModel, type ModelQuestion, useModelAnswer } from './model-questions';

const TIME_LABELS = { before: 'Before', after: 'After' };

/** The words that follow a count such as "3 of 8". */
function captionOf({ group }: MapCount, isAfter: boolean): string {
  const other = isAfter ? 'other ' : '';
  return {
    edited: 'edited facts took',
    follows: 'that should follow did',
    stated: `${other}stated facts are right`,
    nested: `${other}nested facts are right`,
    unstated: 'never stated are right',
  }[group];
}

function describePart(design: FactsDesign, { subjects, lines, edit }: KnowledgeMap): string {
  const relationships = new Set(lines.map(({ relationship }) => relationship)).size;
  const parts = [
    subjects.length < design.subjects && `${formatCount(subjects.length)} of ${formatCount(design.subjects)} subjects`,
    relationships < design.relationships && `${relationships} of ${formatCount(design.relationships)} relationships`,
  ].filter(Boolean);
  const order = edit === undefined ? '' : ', edited ones first';
  const part = parts.length > 0 ? ` The map and its counts are of ${parts.join(' and ')}.` : '';
  return `A column is a subject${order}.${part}`;
}

function factAtSpot({ subjects, lines }: KnowledgeMap, { subject, line }: MapSpot): FactPlace {
  return { kind: lines[line].kind, head: subjects[subject], relationship: lines[line].relationship };
}

/** Where a fact is in a map. If it is not there, this is the first edited cell, or else the first with a fact. */
function spotOfFact({ subjects, lines, cells }: KnowledgeMap, fact?: FactPlace): MapSpot {
  const subject = fact ? subjects.indexOf(fact.head) : -1;
  const line = lines.findIndex(({ kind, relationship }) => kind === fact?.kind && relationship === fact.relationship);
  if (subject >= 0 && line >= 0) return { subject, line };
  const [first] = cells;
  const candidates = [first.findIndex((cell) => cell?.mark === 'edited'), first.findIndex(Boolean)];
  return { subject: 0, line: candidates.find((found) => found >= 0) ?? 0 };
}

interface MapBodyProps {
  readonly model: KeptModel;
  readonly map: KnowledgeMap;
  readonly isAfter: boolean;
  readonly chosen: MapSpot;
  onChoose(fact: FactPlace): void;
}

function MapBody({ model, map, isAfter, chosen, onChoose }: MapBodyProps): ReactNode {
  const [pointer, setPointer] = useState<{ map: KnowledgeMap; spot?: MapSpot }>();
  const pointed = pointer?.map === map ? pointer.spot : undefined;
  const point = (spot?: MapSpot): void => {
    if (spot?.subject !== pointed?.subject || spot?.line !== pointed?.line) setPointer({ map, spot });
  };
  return (
    <div className="map-body">
      <div>
        <MapGrid
          map={map}
          isAfter={isAfter}
          chosen={chosen}
          pointed={pointed}
          onChoose={(spot) => onChoose(factAtSpot(map, spot))}
          onPoint={point}
        />
        <MapLegend map={map} isAfter={isAfter} />
      </div>
      <FactPanel model={model} fact={factAtSpot(map, pointed ?? chosen)} edit={map.edit} />
    </div>
  );
}

interface FactsMapProps {
  readonly model: KeptModel;
  readonly design: FactsDesign;
  /** The indexes of the edits that were trained. */
  readonly edits: readonly number[];
}

export function FactsMap({ model, design, edits }: FactsMapProps): ReactNode {
  const [wantedEdit, setEdit] = useState(0);
  const [time, setTime] = useState<keyof typeof TIME_LABELS>('after');
  const [wantedFact, setFact] = useState<FactPlace>();
  const edit = edits.at(wantedEdit);
  const question: ModelQuestion<KnowledgeMap> = useCallback((api) => api.knowledgeMap(edit), [edit]);
  const { answer: map, failure, isAwaited } = useModelAnswer(model, question);
  const isAfter = time === 'after' && map?.edit !== undefined;
  const counts = useMemo(() => (map ? mapCountsOf(map, isAfter) : []), [map, isAfter]);
  const chosen = map && spotOfFact(map, wantedFact);
  return (
    <>
      <figure className="card knowledge-map" aria-label="What the model knows" aria-busy={isAwaited}>
        <figcaption className="explorer-caption">
          <div>
            <h3>What the model knows</h3>
            <ul className="map-counts">
              {counts.map((count) => (
                <li key={count.group}>
                  <strong>
                    {formatCount(count.right)} of {formatCount(count.facts)}
                  </strong>{' '}
                  {captionOf(count, isAfter)}
                </li>
              ))}
            </ul>
            <p className={failure ? 'problem' : 'hint'}>
              {map ? describePart(design, map) : (failure ?? 'Asking for each fact…')}
            </p>
          </div>
          {edits.length > 0 && (
            <Segmented
              label="Before or after the edit"
              options={['before', 'after'] as const}
              value={time}
              labelOf={(option) => TIME_LABELS[option] + (edits.length > 1 ? '' : ' the edit')}
              onChange={setTime}
            />
          )}
          {edits.length > 1 && (
            <ListField
              label="Edit"
              names={edits.map((index) => String(index + 1))}
              value={wantedEdit}
              onChange={setEdit}
            />
          )}
        </figcaption>
        {map && chosen && <MapBody model={model} map={map} isAfter={isAfter} chosen={chosen} onChoose={setFact} />}
      </figure>
      {map && chosen && (
        <FactTrace model={model} fact={factAtSpot(map, chosen)} edit={isAfter ? map.edit : undefined} />
      )}
    </>
  );
}

/** The scripts that score a model, and `scoring.json`, which tells them what each set is and what chance gives on it. */

import loaderSource from '../../../python/loader.py?raw';
import measuresSource from '../../../python/measures.py?raw';
import modelsSource from '../../../python/models.py?raw';
import probeSource from '../../../python/probe.py?raw';
import { MEASURED_PROBES, probeFamilies } from '../../analysis/baselines/probe-baselines';
import {
  bestShortcuts,
  editOutline,
  familyOutline,
  informationOf,
  type SetOutline,
  scoredUnitOf,
  splitOutlines,
} from '../../analysis/baselines/test-sets';
import { indexesUpTo } from '../../analysis/charts/bins';
import type { EditSet, ProbeFile } from '../../edits/edit-set';
import { isReverse } from '../../edits/groups';
import type { ProbeSet } from '../../facts/corpus/probes';
import type { FactsDataset } from '../../facts/dataset';
import { blankFact } from '../../facts/graph/fact';
import { type Content, jsonContent, lazyContent, textContent } from '../../formats/bytes/content';
import type { SequencesDataset } from '../../sequences/dataset';
import { type AskedFacts, answerChoicesOf } from './answer-choices';
import { countBytes, type FileGroup, type PlannedFile } from './plan';

const VERSION = 1;
const ROUGH_SET_BYTES = 260;

export const loaderScript = (): Record<string, Content> => ({ 'loader.py': textContent(loaderSource) });

export function scoringScripts(): Record<string, Content> {
  const sources = { 'probe.py': probeSource, 'measures.py': measuresSource, 'models.py': modelsSource };
  return Object.fromEntries(Object.entries(sources).map(([path, source]) => [path, textContent(source)]));
}

/** The lines of a probe file that ask for the correlated relationship, for a language in which no one text marks them. */
function correlatedRows({ rows, read }: ProbeSet): number[] {
  const fact = blankFact();
  return indexesUpTo(Math.min(rows, MEASURED_PROBES)).filter((row) => {
    read(row, fact);
    return fact.relationship === 1;
  });
}

function askedInCorpus({ path, rows, asksForSubject, read, phrasing }: ProbeSet): AskedFacts {
  const at: AskedFacts['at'] = (row) => {
    const fact = blankFact();
    read(row, fact);
    return { fact, phrasing, id: row };
  };
  return { path, rows, asksForSubject, at };
}

function askedInEdit(file: ProbeFile): AskedFacts {
  const at: AskedFacts['at'] = (row) => {
    const { fact, id, phrasing } = file.at(row);
    return { fact, phrasing: phrasing('probe'), id };
  };
  return { path: file.path, rows: file.count, asksForSubject: isReverse(file.group.name), at };
}

/** Files that differ only in their fillers ask for the same facts, so they share their baselines. */
function corpusScoringJson(dataset: FactsDataset): Content {
  const { design, probeSets, language } = dataset;
  const families = new Map(probeFamilies(dataset).map((family) => [family.family, familyOutline(family)]));
  const sets = probeSets.map(({ family, path }) => ({ ...families.get(family), name: path }));
  const known = informationOf(dataset);
  const mark = design.correlated_pair ? language.markOf(1) : undefined;
  const information = known && {
    set: known.set.path,
    facts: known.facts,
    bits: known.bits,
    without: mark ?? null,
    without_rows: design.correlated_pair && mark === undefined ? correlatedRows(known.set) : undefined,
  };
  const choices = answerChoicesOf(dataset, probeSets.map(askedInCorpus));
  return jsonContent({ version: VERSION, scores: 'probes', information, ...choices, sets });
}

export function corpusScoring(dataset: FactsDataset): Content {
  // Most of the choices are the names of objects, which all sets share.
  const choices = (): Content =>
    jsonContent(answerChoicesOf(dataset, dataset.probeSets.slice(0, 1).map(askedInCorpus)));
  return lazyContent(
    () => corpusScoringJson(dataset),
    () => ROUGH_SET_BYTES * dataset.probeSets.length + choices().estimate().bytes,
  );
}

/** An edit has the objects again, since its folder can be scored on its own. */
export function editScoring(set: EditSet): Content {
  const files = set.probeFiles();
  const sets = (): object[] => files.map((file) => editOutline(set, file));
  const choices = (): object => answerChoicesOf(set.world, files.map(askedInEdit));
  return lazyContent(
    () => jsonContent({ version: VERSION, scores: 'probes', edit: set.folder, ...choices(), sets: sets() }),
    () => ROUGH_SET_BYTES * files.length + jsonContent(choices()).estimate().bytes,
  );
}

/** The file labels a design's named test by its split, as it always has. Only a trial has a plainer label for it. */
function withReleasedLabel(outline: SetOutline): SetOutline {
  const { name, ownTest } = outline;
  return name.startsWith('test_') && !ownTest ? { ...outline, label: `Rows of ${name}` } : outline;
}

export function splitScoring(dataset: SequencesDataset): FileGroup {
  const file: PlannedFile = {
    path: 'scoring.json',
    async *chunks() {
      yield* jsonContent({
        version: VERSION,
        scores: scoredUnitOf(dataset),
        sets: (await splitOutlines(dataset, await bestShortcuts(dataset))).map(withReleasedLabel),
      }).chunks();
    },
  };
  return {
    files: [file],
    estimate: () => ({ bytes: ROUGH_SET_BYTES * dataset.splits.length, exact: false }),
    measure: () => countBytes([file]),
  };
}

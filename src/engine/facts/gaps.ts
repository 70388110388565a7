import { streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import type { Counts } from './counts';
import { type Graph, NONE } from './graph';
import type { FactsDesign } from './schema';
import type { SubjectGroups } from './subject-groups';

/**
 * Lists of the facts of a user's table that has empty cells, where arithmetic cannot find the n-th fact. A cell is
 * subject × relationships + relationship.
 */
export interface Gaps {
  /** The filled cells in order. A subject's are those from `starts[subject]` up to `starts[subject + 1]`. */
  readonly cells: Int32Array;
  readonly starts: Int32Array;
  /** The same cells: one of each subject that is asked about, then their others, then everyone else's. */
  readonly askedFirst: Int32Array;
  readonly askedFacts: number;
}

export function gapsOf(design: FactsDesign, counts: Counts, graph: Graph, groups: SubjectGroups): Gaps | undefined {
  const { subjects, relationships, seed } = design;
  if (counts.objectFacts === subjects * relationships) return undefined;
  const cells = new Int32Array(counts.objectFacts);
  const starts = new Int32Array(subjects + 1);
  for (let subject = 0, filled = 0; subject < subjects; subject++) {
    for (let relationship = 0; relationship < relationships; relationship++) {
      if (graph.objectOf(subject, relationship) !== NONE) cells[filled++] = subject * relationships + relationship;
    }
    starts[subject + 1] = filled;
  }

  const order = new Permutation(streamOf(seed, 'asked cells'), cells.length);
  const opened = new Set<number>();
  const [openings, later, unasked]: number[][] = [[], [], []];
  for (let place = 0; place < cells.length; place++) {
    const cell = cells[order.at(place)];
    const subject = (cell / relationships) | 0;
    if (!groups.isAsked(subject)) unasked.push(cell);
    else if (opened.has(subject)) later.push(cell);
    else {
      opened.add(subject);
      openings.push(cell);
    }
  }
  return {
    cells,
    starts,
    askedFirst: Int32Array.from(openings.concat(later, unasked)),
    askedFacts: openings.length + later.length,
  };
}

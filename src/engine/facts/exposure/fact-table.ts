/** Which subject-object facts there are. A cell is subject × relationships + relationship. */
import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { NONE } from '../graph/fact';
import { Memo } from '../memo';
import type { FactsDesign } from '../settings/schema';
import type { Subjects } from './exposure';
import type { SubjectGroups } from './subject-groups';

export interface Cells {
  readonly size: number;
  at(n: number): number;
}

/** The cells of some subjects, subject by subject. */
export interface SubjectCells extends Cells {
  /** How many cells the first `n` subjects have. */
  before(n: number): number;
}

/** The cells of the corpus, with those of the subjects that are asked about first. */
export interface AskedFirst extends Cells {
  readonly asked: number;
  /** The asked cells in the order of a round of questions, which begins with one of each subject. */
  inRound(n: number): number;
}

export interface FactTable {
  /** Whether every subject has every relationship. */
  readonly isFull: boolean;
  /** The cells of all subjects, in the order of their indexes. */
  readonly all: SubjectCells;
  /** The most cells that a subject has. */
  readonly widest: number;
  rowsOf(subjects: Subjects): SubjectCells;
  askedFirst(groups: SubjectGroups): AskedFirst;
}

class DenseRows implements SubjectCells {
  readonly size: number;
  private readonly subjects: Memo;

  constructor(
    subjects: Subjects,
    private readonly width: number,
  ) {
    this.size = subjects.size * width;
    this.subjects = new Memo(subjects.size, (n) => subjects.at(n));
  }

  at(n: number): number {
    const row = (n / this.width) | 0;
    return (this.subjects.at(row) - row) * this.width + n;
  }

  before(n: number): number {
    return n * this.width;
  }
}

/** A table with no empty cells. It is all arithmetic, so it takes no memory for each subject. */
function denseTable({ subjects, relationships, seed }: FactsDesign): FactTable {
  const rowsOf = (some: Subjects): SubjectCells => new DenseRows(some, relationships);
  return {
    isFull: true,
    all: rowsOf({ size: subjects, at: (subject) => subject }),
    widest: relationships,
    rowsOf,
    askedFirst(groups) {
      const { asked } = groups;
      const cells = rowsOf({ size: groups.nested.size + groups.plain.size, at: (n) => groups.subjectAt(n) });
      const order = new Permutation(streamOf(seed, 'asked subjects'), asked);
      return {
        size: cells.size,
        at: (n) => cells.at(n),
        asked: cells.before(asked),
        inRound: (n) =>
          groups.subjectAt(order.at(n % asked)) * relationships + relationshipInRound(n, asked, relationships),
      };
    },
  };
}

/** Each pass asks every subject once. Neighbours get different relationships, so a cut pass favours none. */
export function relationshipInRound(n: number, subjects: number, relationships: number): number {
  return ((n % subjects) + ((n / subjects) | 0)) % relationships;
}

function listedRows(cells: ArrayLike<number>, starts: Int32Array): SubjectCells {
  return { size: cells.length, at: (n) => cells[n], before: (n) => starts[n] };
}

/** A user's table with empty cells, in which arithmetic cannot find the n-th fact. */
function listedTable({ subjects, relationships, seed }: FactsDesign, objects: readonly number[]): FactTable {
  const cells: number[] = [];
  const starts = new Int32Array(subjects + 1);
  let widest = 0;
  for (let subject = 0, cell = 0; subject < subjects; subject++) {
    for (const end = cell + relationships; cell < end; cell++) if (objects[cell] !== NONE) cells.push(cell);
    starts[subject + 1] = cells.length;
    widest = Math.max(widest, cells.length - starts[subject]);
  }
  return {
    isFull: false,
    all: listedRows(cells, starts),
    widest,
    rowsOf(some) {
      const own: number[] = [];
      const ownStarts = new Int32Array(some.size + 1);
      for (let n = 0; n < some.size; n++) {
        const subject = some.at(n);
        for (let place = starts[subject]; place < starts[subject + 1]; place++) own.push(cells[place]);
        ownStarts[n + 1] = own.length;
      }
      return listedRows(own, ownStarts);
    },
    askedFirst(groups) {
      const order = new Permutation(streamOf(seed, 'asked cells'), cells.length);
      const opened = new Set<number>();
      const [openings, later, unasked]: number[][] = [[], [], []];
      for (let place = 0; place < cells.length; place++) {
        const cell = cells[order.at(place)];
        const subject = (cell / relationships) | 0;
        if (groups.isAsked(subject)) {
          (opened.has(subject) ? later : openings).push(cell);
          opened.add(subject);
        } else if (groups.isSeen(subject)) unasked.push(cell);
      }
      const sorted = openings.concat(later, unasked);
      const at = (n: number): number => sorted[n];
      return { size: sorted.length, at, asked: openings.length + later.length, inRound: at };
    },
  };
}

export function factTableOf(design: FactsDesign): FactTable {
  const stored = design.stored_graph;
  return stored?.labels && stored.objects.includes(NONE) ? listedTable(design, stored.objects) : denseTable(design);
}

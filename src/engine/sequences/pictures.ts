/** What a generator can say about its own rows, as plain data that the preview draws. */

/** Positions from `start` up to but without `end`. */
export type Span = readonly [start: number, end: number];

/** What decides an answer. */
export interface Reason {
  /** The spans of the row that decide the answer, in the order in which a solver reads them. */
  readonly spans: readonly Span[];
  /** The reason in one sentence. */
  readonly text: string;
}

/** A tree is drawn only up to this many leaves. */
export const MAX_LEAVES = 54;

export interface TreeNode {
  readonly name: string;
  readonly children: readonly TreeNode[];
}

interface Caption {
  readonly title: string;
  /** One sentence on how to read the picture. */
  readonly reading: string;
}

export type Picture = Caption &
  (
    | {
        readonly type: 'tree';
        readonly root: TreeNode;
        /** What the bottom line is made of, capitalised. */
        readonly leaf: string;
      }
    | {
        /** A curve is drawn as a line. Shares are drawn as bars, on an axis in per cent. */
        readonly type: 'curve' | 'shares';
        readonly basis: string;
        readonly x: string;
        readonly y: string;
        /** The values of y at x = 0, 1, 2 and so on. */
        readonly values: readonly number[];
      }
    | {
        readonly type: 'grid';
        readonly basis: string;
        readonly x: string;
        readonly y: string;
        /** The names of cells that are false, and of those that are true. */
        readonly names: readonly [string, string];
        readonly cells: readonly (readonly boolean[])[];
      }
  );

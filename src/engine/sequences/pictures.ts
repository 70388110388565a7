/** What a generator can say about its own rows, as plain data that the preview draws. */

/** Positions from `start` up to but without `end`. */
export type Span = readonly [start: number, end: number];

/** What decides an answer. */
export interface Reason {
  /** In the order in which a solver reads them. */
  readonly spans: readonly Span[];
  /** One sentence. */
  readonly text: string;
}

/** Of a tree, only this many first leaves are drawn. */
export const MAX_LEAVES = 54;

export interface TreeNode {
  readonly name: string;
  readonly children: readonly TreeNode[];
}

interface Caption {
  readonly title: string;
  /** One sentence on how to read it. */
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
        readonly type: 'curve';
        readonly basis: string;
        readonly x: string;
        readonly y: string;
        /** From x = 0 on. */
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

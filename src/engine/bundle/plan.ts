import { type Chunks, type Content, measure } from '../formats/content';

export interface PlannedFile {
  readonly path: string;
  readonly chunks: Chunks;
}

/** Everything that a design yields, before any of it is generated. */
export interface BundlePlan {
  readonly kind: string;
  readonly counts: Readonly<Record<string, number>>;
  /** In the order of the manifest, which is not one of them. */
  readonly files: readonly PlannedFile[];
  /** The total size of the files. Quick, and says whether it is exact. */
  estimateBytes(): { bytes: number; exact: boolean };
  /** The exact total. It takes time in proportion to the graph, not the corpus. */
  measureBytes(): number;
}

/** Shards have an exact total size, but no size of their own until they are written. */
export interface Shards {
  readonly files: readonly PlannedFile[];
  readonly bytes: number;
}

export function planFiles(
  contents: Readonly<Record<string, Content>>,
  shards: Shards,
): Pick<BundlePlan, 'files' | 'estimateBytes' | 'measureBytes'> {
  return {
    files: [...Object.entries(contents).map(([path, { chunks }]) => ({ path, chunks })), ...shards.files],
    estimateBytes() {
      const estimates = Object.values(contents).map((content) => content.estimate());
      const bytes = estimates.reduce((sum, estimate) => sum + estimate.bytes, shards.bytes);
      return { bytes, exact: estimates.every(({ exact }) => exact) };
    },
    measureBytes: () => Object.values(contents).reduce((sum, content) => sum + measure(content), shards.bytes),
  };
}

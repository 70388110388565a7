/** A whole file as rows of text cells, whichever format it came in, with all that the file says about them. */
import { formatCount } from '../../settings/numbers';
import { InputError } from '../../settings/problem';

const MAX_CELLS = 20_000_000;

export interface GridRow {
  /** The row's number, as a spreadsheet shows it. */
  readonly row: number;
  readonly cells: readonly string[];
}

/** A column of a format that keeps its columns' names apart from its rows, such as JSON or Parquet. */
export interface DeclaredColumn {
  readonly name: string;
  /** Set if the cells are lists, which cannot be labels, or groups, whose fields follow as columns of their own. */
  readonly holds?: 'lists' | 'group';
  /** Whether the file marks the column as what identifies a row, as pandas does with its index. */
  readonly isIndex?: boolean;
  /**
   * Whether the column is worked out from the stored columns or the metadata. Such columns come after all stored ones.
   */
  readonly isDerived?: boolean;
  /** The index of the column that holds the group of which this column is a field. */
  readonly group?: number;
}

export interface Grid {
  readonly rows: readonly GridRow[];
  readonly columns?: readonly DeclaredColumn[];
  /** Whether the first row is a header, if the file says so with a rule under it or a count of its rows. */
  readonly hasHeader?: boolean;
  /** Whether a line above the rows counts them. */
  readonly isCounted?: boolean;
  readonly hasMergedCells?: boolean;
  /** Whether the first two rows both start with a quote. */
  readonly startsQuoted?: boolean;
  /** The cells of a comment just above the rows, where `numpy.savetxt` puts its header. */
  readonly lastComment?: GridRow;
  /** The number of a comment line above the rows that is cut into cells just as they are. */
  readonly rowLikeComment?: number;
}

export function checkCells(cells: number): void {
  if (cells > MAX_CELLS)
    throw new InputError({
      cause: `The table has more than ${formatCount(MAX_CELLS)} cells.`,
      fix: 'Give a part of it.',
    });
}

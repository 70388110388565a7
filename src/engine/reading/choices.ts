/** Everything that a reader works out for itself, and that the user can say instead. */
import { InputError, type Problem } from '../settings/problem';

export const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t', pipe: '|', space: ' ' } as const;
export const BIN_TYPES = ['uint16', 'int16', 'uint32', 'int32', 'int64'] as const;
export const TABLE_ROLES = ['subject', 'relationship', 'object', 'skip'] as const;
export const SEQUENCE_ROLES = ['tokens', 'mask', 'length', 'skip'] as const;

export type Separator = keyof typeof SEPARATORS;
export type YesOrNo = 'yes' | 'no';
export type TableRole = (typeof TABLE_ROLES)[number];
export type SequenceRole = (typeof SEQUENCE_ROLES)[number];

/**
 * The choices of a read. Each key is a flag of the command and a control on the page. One that is left out is inferred
 * from the file.
 */
export interface Choices {
  readonly encoding?: string;
  readonly separator?: Separator;
  readonly quotes?: YesOrNo;
  readonly comments?: YesOrNo;
  readonly header?: YesOrNo;
  /** Roles in the order of the columns, or as `COLUMN=ROLE`. */
  readonly columns?: readonly string[];
  /** A sheet of a workbook, or a list in a JSON object. */
  readonly sheet?: string;

  /** Whether the outer keys of a JSON object of objects name the rows (`index`) or the columns, in pandas' words. */
  readonly orient?: 'index' | 'columns';
  readonly tableLayout?: 'subjects' | 'triples';
  readonly totals?: YesOrNo;
  readonly keepNa?: boolean;
  readonly severalObjects?: 'first' | 'drop';

  /** Which of a bundle's formats to read. */
  readonly format?: string;
  readonly dtype?: (typeof BIN_TYPES)[number];
  readonly seqLength?: number;
  readonly endToken?: number;
  readonly padToken?: number;
}

export type Choice = keyof Choices;

/** A question that the file leaves open. The problem's fix names the flag, and the page points to the control. */
export class OpenChoice extends InputError {
  constructor(
    readonly choice: Choice,
    problem: Problem,
  ) {
    super(problem);
  }
}

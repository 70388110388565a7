/** How room is laid out in an arena. */

/** Where a matrix lies in an arena. Addresses are in bytes. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly address: number;
  /** The address of its gradient, or 0 if it is not learned and follows from no weight that is. */
  readonly gradient: number;
}

export const elementsOf = ({ rows, columns }: Matrix): number => rows * columns;

/** The address of a row's first position in a matrix's values or gradient. A missing gradient stays 0. */
export const addressIn = (address: number, { columns }: Matrix, { start }: { readonly start: number }): number =>
  address && address + 4 * start * columns;

/** The kernels keep their own tables and panels below this address. */
export const FIRST_ADDRESS = 160 * 1024;

const CACHE_LINE = 64;

/** The bytes that some floats take. Kernels may touch two vectors after the last float, so there is room for that. */
export const roomFor = (floats: number): number => CACHE_LINE * (Math.ceil((4 * floats) / CACHE_LINE) + 1);

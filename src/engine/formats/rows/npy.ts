/** The header of NumPy's `.npy` format. */
import { ByteWriter } from '../bytes/byte-writer';
import { INTEGER_BYTES, type IntegerType } from './arrays';

export const NPY_HEADER_BYTES = 128;
const PREFIX_BYTES = 10;

/** The header of a version 1.0 `.npy` file, padded so that the data is aligned. */
export function npyHeader(type: IntegerType, shape: readonly number[]): Uint8Array {
  const descr = `<${type[0]}${INTEGER_BYTES[type]}`;
  const dictionary = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const length = NPY_HEADER_BYTES - PREFIX_BYTES;
  return new ByteWriter()
    .text('\x93NUMPY')
    .byte(1)
    .byte(0)
    .byte(length)
    .byte(0)
    .text(`${dictionary.padEnd(length - 1)}\n`)
    .take();
}

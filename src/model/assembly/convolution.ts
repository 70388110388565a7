/**
 * A Canon layer, over the positions of one row: each feature gains a weighted sum of its own last few values.
 * `weight` has a row for each tap, and tap j weighs the input j positions back.
 */
import { addFirst, FLOAT, storeFirst, VECTOR } from './vectors';

export function convolve(out: usize, input: usize, weight: usize, length: i32, columns: i32, taps: i32): void {
  const bytes = FLOAT * columns;
  for (let position = 0; position < length; position++, input += bytes, out += bytes) {
    const reach = bytes * min(taps, position + 1);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      let sum = v128.load(input + at);
      for (let back: usize = 0; back < reach; back += bytes) {
        sum = f32x4.add(sum, f32x4.mul(v128.load(weight + back + at), v128.load(input - back + at)));
      }
      storeFirst(out + at, sum, bytes - at);
    }
  }
}

export function convolveBackward(
  dOut: usize,
  input: usize,
  dInput: usize,
  weight: usize,
  dWeight: usize,
  length: i32,
  columns: i32,
  taps: i32,
): void {
  const bytes = FLOAT * columns;
  for (let position = 0; position < length; position++, input += bytes, dOut += bytes) {
    // An input reaches the outputs of its own position and of the next few.
    const reach = bytes * min(taps, length - position);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const value = v128.load(input + at);
      let sum = v128.load(dOut + at);
      for (let ahead: usize = 0; ahead < reach; ahead += bytes) {
        const later = v128.load(dOut + ahead + at);
        sum = f32x4.add(sum, f32x4.mul(v128.load(weight + ahead + at), later));
        if (dWeight) addFirst(dWeight + ahead + at, f32x4.mul(value, later), bytes - at);
      }
      if (dInput) addFirst(dInput + bytes * position + at, sum, bytes - at);
    }
  }
}

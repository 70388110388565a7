/**
 * The delta rule, for one head over the positions of one row. The head's memory S is a matrix that starts at 0. At each
 * position, with b twice the gate:
 *
 *   error = v - Sᵀ k      S gains b k errorᵀ      out = Sᵀ q
 *
 * The columns of S do not affect each other, so the kernels take a strip of four columns through the whole row at a
 * time. A strip is one vector for each feature of a key. `stride` is the bytes from one position's features to the next's.
 */
import { addFirst, FLOAT, loadFirst, storeFirst, sumOfLanes, VECTOR } from './vectors';

function rateAt(gate: usize): v128 {
  return f32x4.mul(v128.load32_splat(gate), f32x4.splat(2));
}

/** Gives Sᵀ x for a strip of S. */
function read(strip: usize, features: usize, headWidth: i32): v128 {
  let sum = f32x4.splat(0);
  for (let row = 0; row < headWidth; row++) {
    sum = f32x4.add(sum, f32x4.mul(v128.load(strip + VECTOR * row), v128.load32_splat(features + FLOAT * row)));
  }
  return sum;
}

/** Adds x changeᵀ to a strip. */
function write(strip: usize, features: usize, change: v128, headWidth: i32): void {
  for (let row = 0; row < headWidth; row++, strip += VECTOR) {
    v128.store(strip, f32x4.add(v128.load(strip), f32x4.mul(v128.load32_splat(features + FLOAT * row), change)));
  }
}

/** Gives the sums of neighbouring lanes: the two of `left`, and then the two of `right`. */
function sumsOfPairs(left: v128, right: v128): v128 {
  return f32x4.add(f32x4.shuffle(left, right, 0, 2, 4, 6), f32x4.shuffle(left, right, 1, 3, 5, 7));
}

/** Adds the sum of a vector's lanes to one float. */
function addLanes(to: usize, vector: v128): void {
  f32.store(to, f32.load(to) + f32x4.extract_lane(sumOfLanes(vector), 0));
}

/** Adds S x to some features, for a strip of S and the same four entries of x. It sums four rows of the strip at once. */
function addProducts(features: usize, strip: usize, entries: v128, headWidth: i32): void {
  const bytes = FLOAT * headWidth;
  for (let at: usize = 0; at < bytes; at += VECTOR, strip += 4 * VECTOR) {
    const first = sumsOfPairs(f32x4.mul(v128.load(strip), entries), f32x4.mul(v128.load(strip, 16), entries));
    const second = sumsOfPairs(f32x4.mul(v128.load(strip, 32), entries), f32x4.mul(v128.load(strip, 48), entries));
    addFirst(features + at, sumsOfPairs(first, second), bytes - at);
  }
}

/** Keeps the errors, from which the backward pass works out every earlier memory. `strip` is room for one strip. */
export function deltaRule(
  out: usize,
  errors: usize,
  query: usize,
  key: usize,
  value: usize,
  gate: usize,
  strip: usize,
  length: i32,
  heads: i32,
  headWidth: i32,
): void {
  const headBytes = FLOAT * headWidth;
  const stride = headBytes * heads;
  for (let column: usize = 0; column < headBytes; column += VECTOR) {
    const bytes = headBytes - column;
    memory.fill(strip, 0, VECTOR * headWidth);
    for (let position = 0; position < length; position++) {
      const at = stride * position;
      const error = f32x4.sub(loadFirst(value + at + column, bytes), read(strip, key + at, headWidth));
      storeFirst(errors + at + column, error, bytes);
      write(strip, key + at, f32x4.mul(error, rateAt(gate + FLOAT * heads * position)), headWidth);
      storeFirst(out + at + column, read(strip, query + at, headWidth), bytes);
    }
  }
}

/**
 * Builds the last memory from the kept errors, and then goes back through the row, undoing each position's write.
 * `strip` is room for two strips: the memory and its gradient.
 */
export function deltaRuleBackward(
  dOut: usize,
  errors: usize,
  query: usize,
  dQuery: usize,
  key: usize,
  dKey: usize,
  dValue: usize,
  gate: usize,
  dGate: usize,
  strip: usize,
  length: i32,
  heads: i32,
  headWidth: i32,
): void {
  const headBytes = FLOAT * headWidth;
  const stride = headBytes * heads;
  const dStrip = strip + VECTOR * headWidth;
  for (let column: usize = 0; column < headBytes; column += VECTOR) {
    const bytes = headBytes - column;
    memory.fill(strip, 0, 2 * VECTOR * headWidth);
    for (let position = 0; position < length; position++) {
      const error = loadFirst(errors + stride * position + column, bytes);
      write(strip, key + stride * position, f32x4.mul(error, rateAt(gate + FLOAT * heads * position)), headWidth);
    }
    for (let position = length - 1; position >= 0; position--) {
      const at = stride * position;
      const atGate = FLOAT * heads * position;
      const dRead = loadFirst(dOut + at + column, bytes);
      const error = loadFirst(errors + at + column, bytes);
      const rate = rateAt(gate + atGate);
      const change = f32x4.mul(error, rate);

      if (dQuery) addProducts(dQuery + at, strip, dRead, headWidth);
      write(dStrip, query + at, dRead, headWidth);

      const dChange = read(dStrip, key + at, headWidth);
      if (dKey) addProducts(dKey + at, dStrip, change, headWidth);
      if (dGate) addLanes(dGate + atGate, f32x4.mul(f32x4.mul(dChange, error), f32x4.splat(2)));
      write(strip, key + at, f32x4.neg(change), headWidth);

      const dError = f32x4.mul(dChange, rate);
      if (dValue) addFirst(dValue + at + column, dError, bytes);
      if (dKey) addProducts(dKey + at, strip, f32x4.neg(dError), headWidth);
      write(dStrip, key + at, f32x4.neg(dError), headWidth);
    }
  }
}

/**
 * AssemblyScript, which the build compiles to WebAssembly. A `usize` is an address or a number of bytes. Nothing checks
 * bounds here: `../kernels.ts` checks the room, and says what each loop does.
 */
export { printSentences } from './sentences';

function mix(input: v128): v128 {
  let bits = i32x4.mul(v128.xor(input, i32x4.shr_u(input, 16)), i32x4.splat(0x21f0aaad));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x735a2d97));
  return v128.xor(bits, i32x4.shr_u(bits, 15));
}

/** Takes 32 random bits to a whole number below a bound: the high half of their product. */
function below(bits: v128, bound: v128): v128 {
  const low = i64x2.extmul_low_i32x4_u(bits, bound);
  return i32x4.shuffle(low, i64x2.extmul_high_i32x4_u(bits, bound), 1, 3, 5, 7);
}

/** Draws rows of random numbers. Each number of a row needs the one before, so the four lanes are four rows. */
export function drawRows(states: usize, rows: usize, rowBytes: usize, size: i32, out: usize): void {
  for (let row: usize = 0; row < rows; row += 4) {
    let a = v128.load(states + 4 * row);
    let b = v128.load(states + 4 * (rows + row));
    let c = v128.load(states + 4 * (2 * rows + row));
    let counter = i32x4.splat(1);
    const start = out + row * rowBytes;
    for (let place = start; place < start + rowBytes; place += 4) {
      const output = i32x4.add(i32x4.add(a, b), counter);
      counter = i32x4.add(counter, i32x4.splat(1));
      a = v128.xor(b, i32x4.shr_u(b, 9));
      b = i32x4.add(c, i32x4.shl(c, 3));
      c = i32x4.add(v128.or(i32x4.shl(c, 21), i32x4.shr_u(c, 11)), output);
      const values = below(output, i32x4.splat(size));
      v128.store32_lane(place, values, 0);
      v128.store32_lane(place + rowBytes, values, 1);
      v128.store32_lane(place + 2 * rowBytes, values, 2);
      v128.store32_lane(place + 3 * rowBytes, values, 3);
    }
  }
}

/** A whole number below 2^32 that is added to this stands in the low half of the float's bits. */
const INTEGER_SHIFT: f64 = 4503599627370496;

/** Reads four floats that hold whole numbers. */
function loadWhole(place: usize): v128 {
  const shift = f64x2.splat(INTEGER_SHIFT);
  return i32x4.shuffle(f64x2.add(v128.load(place), shift), f64x2.add(v128.load(place, 16), shift), 0, 2, 4, 6);
}

function storeWhole(place: usize, values: v128): void {
  v128.store(place, f64x2.convert_low_i32x4_s(values));
  v128.store(place, f64x2.convert_low_i32x4_s(i32x4.shuffle(values, values, 2, 3, 2, 3)), 16);
}

/** The indexes count up from `first`, or else are those in `values`, if `first` is negative. */
export function feistel(
  keys: usize,
  keyBytes: usize,
  columns: i32,
  rows: i32,
  size: i32,
  first: i32,
  values: usize,
  end: usize,
): void {
  const columnBits = ctz(columns);
  const columnMask = i32x4.splat(columns - 1);
  const height = i32x4.splat(rows);
  const last = i32x4.splat(size - 1);
  let counted = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  for (let place = values; place < end; place += 32) {
    // Lanes past the end hold any number. They get an index in the range, from which the walk is sure to return to it.
    let results = i32x4.min_u(first < 0 ? loadWhole(place) : counted, last);
    counted = i32x4.add(counted, i32x4.splat(4));
    let isWalking = i32x4.splat(-1);
    do {
      let row = i32x4.shr_u(results, columnBits);
      let column = v128.and(results, columnMask);
      for (let key = keys; key < keys + keyBytes; key += 8) {
        column = v128.and(i32x4.add(column, mix(v128.xor(row, v128.load32_splat(key)))), columnMask);
        row = i32x4.add(row, below(mix(v128.xor(column, v128.load32_splat(key + 4))), height));
        row = i32x4.min_u(row, i32x4.sub(row, height));
      }
      results = v128.bitselect(v128.or(i32x4.shl(row, columnBits), column), results, isWalking);
      isWalking = i32x4.gt_s(results, last);
    } while (v128.any_true(isWalking));
    storeWhole(place, results);
  }
}

/** Copies a text 16 bytes at a time. The usual lengths have no loop, whose upkeep would cost more than the copy. */
function copyText(text: usize, stride: usize, out: usize): void {
  v128.store(out, v128.load(text));
  if (stride <= 16) return;
  v128.store(out, v128.load(text, 16), 16);
  if (stride <= 32) return;
  v128.store(out, v128.load(text, 32), 32);
  v128.store(out, v128.load(text, 48), 48);
  for (let part: usize = 64; part < stride; part += 16) v128.store(out + part, v128.load(text + part));
}

/** The texts of this many bytes of IDs fit into the processor's nearest cache. */
const BLOCK_BYTES: usize = 512;

/** Joins texts. Each text overwrites the bytes that were copied past the end of the one before it. */
export function joinTexts(texts: usize, stride: usize, lengths: usize, ids: usize, end: usize, out: usize): usize {
  let position = out;
  for (let block = ids; block < end; block += BLOCK_BYTES) {
    const blockEnd = min(end, block + BLOCK_BYTES);
    // A loop that only reads waits for many cache misses at once, where the copy would wait for each in turn.
    let touched: u8 = 0;
    if (stride > 16)
      for (let place = block; place < blockEnd; place += 4) touched += load<u8>(texts + load<usize>(place) * stride);
    // The sum is stored, or the compiler would drop the loop above.
    store<u8>(position, touched);
    for (let place = block; place < blockEnd; place += 4) {
      const id = load<usize>(place);
      copyText(texts + id * stride, stride, position);
      position += load<u8>(lengths + id);
    }
  }
  return position - out;
}

export function gramKeys(tokens: usize, bytes: usize, mask: i32, out: usize): void {
  for (let place: usize = 0; place < bytes; place += 16) {
    const first = i32x4.mul(v128.load(tokens + place), i32x4.splat(0x9e3779b1));
    const second = i32x4.mul(v128.load(tokens + place + 4), i32x4.splat(0x85ebca77));
    const hashes = mix(i32x4.add(mix(i32x4.add(first, second)), v128.load(tokens + place + 8)));
    v128.store(out + place, v128.and(hashes, i32x4.splat(mask)));
  }
}

const EACH_BYTE: u64 = u64.MAX_VALUE / 0xff;
const EVERY_OTHER_BYTE: u64 = (u64.MAX_VALUE / 0xffff) * 0xff;

/** Parses IDs eight bytes at a time, so each may have up to seven digits. Their count is written before them. */
export function readIds(start: usize, separator: i32, out: usize): isize {
  let place = start;
  let written = out;
  for (;;) {
    const values = load<u64>(place) ^ (0x30 * EACH_BYTE);
    // The high bit of each byte that is above 9. A carry can spoil only the bytes after the first of those.
    const digits = ctz(((values + 0x76 * EACH_BYTE) | values) & (0x80 * EACH_BYTE)) >> 3;
    if (digits === 0 || digits === 8) return -1;
    // Neighbouring digits are joined, then pairs, then fours.
    const pairs = (((values << (64 - 8 * digits)) * (10 * 0x100 + 1)) >> 8) & EVERY_OTHER_BYTE;
    const fours = (pairs * (100 * 0x10000 + 1)) >> 16;
    written += 4;
    store<u32>(written, (fours & 0xffff) * 10_000 + ((fours >> 32) & 0xffff));
    place += usize(digits);
    if (i32(load<u8>(place)) !== separator) break;
    if (load<u8>(++place) === 0x20) place++;
  }
  store<u32>(out, (written - out) / 4);
  return place;
}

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

export function feistel(keys: usize, keyBytes: usize, columns: i32, rows: i32, values: usize, end: usize): void {
  const columnBits = ctz(columns);
  const columnMask = i32x4.splat(columns - 1);
  const height = i32x4.splat(rows);
  for (let place = values; place < end; place += 16) {
    const indexes = v128.load(place);
    let row = i32x4.shr_u(indexes, columnBits);
    let column = v128.and(indexes, columnMask);
    for (let key = keys; key < keys + keyBytes; key += 8) {
      column = v128.and(i32x4.add(column, mix(v128.xor(row, v128.load32_splat(key)))), columnMask);
      row = i32x4.add(row, below(mix(v128.xor(column, v128.load32_splat(key + 4))), height));
      row = i32x4.min_u(row, i32x4.sub(row, height));
    }
    v128.store(place, v128.or(i32x4.shl(row, columnBits), column));
  }
}

/**
 * Joins texts. Each is copied 16 bytes at a time, and the next text overwrites the bytes that were copied past its end.
 */
export function joinTexts(texts: usize, stride: usize, lengths: usize, ids: usize, end: usize, out: usize): usize {
  // A loop that only reads waits for many cache misses at once, where the copy would wait for each in turn.
  let touched: u8 = 0;
  if (stride > 16)
    for (let place = ids; place < end; place += 4) touched += load<u8>(texts + load<usize>(place) * stride);
  // The sum is stored, or the compiler would drop the loop above.
  store<u8>(out, touched);
  let position = out;
  for (let place = ids; place < end; place += 4) {
    const id = load<usize>(place);
    const text = texts + id * stride;
    v128.store(position, v128.load(text));
    for (let part: usize = 16; part < stride; part += 16) v128.store(position + part, v128.load(text + part));
    position += load<u8>(lengths + id);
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

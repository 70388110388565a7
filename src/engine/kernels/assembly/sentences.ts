/** The loop that prints numbered sentences. `../sentences.ts` checks the room, and explains the tables and their sizes. */

function mixOne(input: u32): u32 {
  let bits = (input ^ (input >>> 16)) * 0x21f0aaad;
  bits = (bits ^ (bits >>> 15)) * 0x735a2d97;
  return bits ^ (bits >>> 15);
}

/** `below` of `../../random/hash.ts`, for one counter. */
function drawBelow(low: u32, high: u32, counter: u64, bound: u32): u32 {
  const bits = mixOne(mixOne(u32(counter) ^ low) + high + u32(counter >> 32) * 0x9e3779b9);
  return u32((u64(bits) * u64(bound)) >> 32);
}

const TEXT_BYTES: usize = 32;
const FACT_BYTES: usize = 28;
const FIRST_FILLER = -7;
const KINDS: usize = 3;

/** The texts lie at address 0. It overwrites `places` and `forms`, and returns the number of bytes that it printed. */
export function printSentences(
  steps: usize,
  starts: usize,
  fillers: usize,
  fillerCount: u32,
  fillerStride: u32,
  low: u32,
  high: u32,
  facts: usize,
  places: usize,
  forms: usize,
  ids: usize,
  count: usize,
  out: usize,
): usize {
  // A loop that only reads waits for many cache misses at once, so each sentence's list of steps is chosen first.
  for (let at: usize = 0; at < 4 * count; at += 4) {
    const fact = facts + FACT_BYTES * load<usize>(places + at);
    store<usize>(places + at, fact);
    store<usize>(forms + at, starts + 4 * (KINDS * load<usize>(forms + at) + load<usize>(fact)));
  }
  let position = out;
  for (let at: usize = 0; at < 4 * count; at += 4) {
    const fact = load<usize>(places + at);
    const list = load<usize>(forms + at);
    const counter = u64(load<f64>(ids + 2 * at)) * u64(fillerStride);
    const end = steps + 4 * load<usize>(list, 4);
    for (let place = steps + 4 * load<usize>(list); place < end; place += 4) {
      const step = load<i32>(place);
      const id =
        step > FIRST_FILLER
          ? select<i32>(step, load<i32>(fact + 4 * max(0, -step)), step >= 0)
          : load<i32>(fillers + 4 * drawBelow(low, high, counter + u64(FIRST_FILLER - step), fillerCount));
      const text = TEXT_BYTES * id;
      v128.store(position, v128.load(text));
      v128.store(position, v128.load(text, 16), 16);
      position += load<u8>(text, TEXT_BYTES - 1);
    }
  }
  return position - out;
}

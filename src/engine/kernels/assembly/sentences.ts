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

const TOKEN_BYTES: usize = 8;
const FACT_BYTES: usize = 16;
const HEADER_BYTES: usize = 8;
/** The facts of this many bytes of places fit into the processor's nearest cache. */
const BLOCK_BYTES: usize = 512;

function recordOf(token: usize): u64 {
  return load<u64>(TOKEN_BYTES * token);
}

function byteOf(header: u64, place: u64): usize {
  return usize(header >> (8 * place)) & 0xff;
}

/** Writes a token as two halves that overlap, so that it leaves the text after it alone. */
function putToken(gap: usize, record: u64, secondHalf: usize): void {
  store<u32>(gap, u32(record));
  store<u32>(gap + secondHalf, u32(record >> 32));
}

/** The tokens' texts lie at address 0. It overwrites `places` and `forms`, and returns the number of bytes that it printed. */
export function printSentences(
  templates: usize,
  templateBytes: usize,
  textStart: usize,
  kinds: usize,
  secondHalf: usize,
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
  let position = out;
  for (let block: usize = 0; block < 4 * count; block += BLOCK_BYTES) {
    const blockEnd = min<usize>(4 * count, block + BLOCK_BYTES);
    // A loop that only reads waits for many cache misses at once, so each sentence's template is chosen first.
    for (let at = block; at < blockEnd; at += 4) {
      const fact = facts + FACT_BYTES * load<usize>(places + at);
      store<usize>(places + at, fact);
      store<usize>(forms + at, templates + templateBytes * (kinds * load<usize>(forms + at) + load<u16>(fact)));
    }
    for (let at = block; at < blockEnd; at += 4) {
      const fact = load<usize>(places + at);
      const template = load<usize>(forms + at);
      // Many virtual machines make a load wait for the addresses of all stores before it, so the loads come first.
      const header = load<u64>(template);
      const id = load<f64>(ids + 2 * at);
      const head = recordOf(load<u16>(fact, 2));
      const headEnd = recordOf(load<u16>(fact, 4));
      const relationship = recordOf(load<u16>(fact, 6));
      const relationshipEnd = recordOf(load<u16>(fact, 8));
      const tail = recordOf(load<u16>(fact, 10));
      const tailEnd = recordOf(load<u16>(fact, 12));
      // Each copy is as long as the longest text, so the processor can predict this loop.
      for (let part: usize = 0; part < templateBytes - textStart; part += 32) {
        v128.store(position + part, v128.load(template + textStart + part));
        v128.store(position + part, v128.load(template + textStart + part, 16), 16);
      }
      putToken(position + byteOf(header, 1), head, secondHalf);
      putToken(position + byteOf(header, 2), headEnd, secondHalf);
      putToken(position + byteOf(header, 3), relationship, secondHalf);
      putToken(position + byteOf(header, 4), relationshipEnd, secondHalf);
      putToken(position + byteOf(header, 5), tail, secondHalf);
      putToken(position + byteOf(header, 6), tailEnd, secondHalf);
      const firstCounter = u64(i64(id)) * u64(fillerStride);
      const fillersEnd = template + HEADER_BYTES + byteOf(header, 7);
      for (let filler = template + HEADER_BYTES; filler < fillersEnd; filler += 2) {
        const gapAndPlace = u64(load<u16>(filler));
        const index = drawBelow(low, high, firstCounter + u64(byteOf(gapAndPlace, 1)), fillerCount);
        putToken(position + byteOf(gapAndPlace, 0), recordOf(load<usize>(fillers + 4 * index)), secondHalf);
      }
      position += byteOf(header, 0);
    }
  }
  return position - out;
}

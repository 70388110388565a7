/** The small part of Python's pickle protocol 2 that our files need. Each character of these strings stands for a byte. */

export const PICKLE = {
  start: '\x80\x02',
  emptyList: ']',
  emptyDictionary: '}',
  emptyTuple: ')',
  mark: '(',
  listFromMark: 'l',
  tupleFromMark: 't',
  append: 'a',
  setItem: 's',
  call: 'R',
  persistentId: 'Q',
  none: 'N',
  false: '\x89',
  uint16: 'M',
  int32: 'J',
  stop: '.',
} as const;

function littleEndian(value: number, bytes: number): string {
  return Array.from({ length: bytes }, (_, place) =>
    String.fromCharCode(Number((BigInt(value) >> BigInt(8 * place)) & 0xffn)),
  ).join('');
}

export function pickledInteger(value: number): string {
  return value <= 0x7fff_ffff ? PICKLE.int32 + littleEndian(value, 4) : `\x8a\x08${littleEndian(value, 8)}`;
}

export function pickledText(text: string): string {
  const bytes = String.fromCharCode(...new TextEncoder().encode(text));
  return `X${littleEndian(bytes.length, 4)}${bytes}`;
}

export function pickledGlobal(module: string, name: string): string {
  return `c${module}\n${name}\n`;
}

export function pickledTuple(...items: string[]): string {
  return PICKLE.mark + items.join('') + PICKLE.tupleFromMark;
}

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../settings/problem';
import { collect } from '../testing/sequences';
import { openSequenceFile } from './sequence-file';

const ROWS = [
  [10, 2, 300],
  [4, 5, 6],
  [7, 0, 9],
];

async function read(content, chunkBytes = 1 << 20) {
  const bytes = Buffer.from(content);
  async function* stream() {
    for (let start = 0; start < bytes.length; start += chunkBytes)
      yield new Uint8Array(bytes.subarray(start, start + chunkBytes));
  }
  const file = await openSequenceFile({ name: 'file', size: bytes.length, stream });
  return { rows: (await collect(file.batches())).map(({ tokens }) => tokens), notes: [...file.notes] };
}

function npy(descr, shape, data, order = 'False') {
  const header = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape}), }`.padEnd(117).concat('\n');
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(data.buffer)]);
}

const lines = (write, separator = '\n') => ROWS.map(write).join(separator);
const TEXTS = {
  'JSONL of arrays': lines((row) => JSON.stringify(row)),
  'JSONL of input_ids': lines((row) => `{"input_ids": [${row.join(', ')}]}`),
  'JSONL of tokens among other keys': lines((row) => JSON.stringify({ text: 'a ] "b" {', tokens: row, id: 1 })),
  'padded JSONL': lines((row) => JSON.stringify({ input_ids: [...row, 0], attention_mask: [1, 1, 1, 0] })),
  'a JSON array': JSON.stringify(ROWS),
  'an indented JSON array of objects': JSON.stringify(
    ROWS.map((row) => ({ input_ids: row })),
    null,
    2,
  ),
  'one object of all rows': JSON.stringify({ input_ids: ROWS }),
  Python: `data = [  # it's mine\n${lines((row) => `{'tokens': [${row},], 'ok': True},`)}\n]`,
  'JSONL under a title': `Run 7 of my data\n\n${lines((row) => `${JSON.stringify(row)};`)}`,
  CSV: lines(String),
  'CSV with a title and a header': `My export\nt0,t1,t2\n${lines(String)}\n,,\n`,
  'CSV from pandas': `,0,1,2,3\n${lines((row, index) => `${index},${row.join('.0,')}.0,`)}`,
  'CSV with a column of lists': `id,input_ids,label\n${lines((row, index) => `r${index},"[${row.join(', ')}]",1`)}`,
  'one quoted column': `tokens\n${lines((row) => `"${row.join(' ')}"`)}`,
  semicolons: `sep=;\n${lines((row) => `"${row.join('";"')}"`)}`,
  tabs: lines((row) => row.join('\t')),
  spaces: lines((row) => `  ${row.join('   ')} `),
  'numpy.savetxt': `# saved\n${lines((row) => row.map((token) => token.toExponential(18)).join(' '))}`,
};
const SAVED_AS = {
  plain: (text) => text,
  'a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`,
  'blank lines and CR': (text) => `\n${text.replaceAll('\n', '\r\r')}\n\n`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}\n`, 'utf16le'),
};

describe.each(Object.entries(TEXTS))('%s', (_, text) => {
  it.each(Object.entries(SAVED_AS))('reads the same with %s, however it is cut into chunks', async (_name, save) => {
    for (const chunkBytes of [1, 2, 7, 1000]) expect((await read(save(text), chunkBytes)).rows).toEqual(ROWS);
  });
});

it.each([
  ['<u2', Uint16Array.from(ROWS.flat())],
  ['<i8', BigInt64Array.from(ROWS.flat(), BigInt)],
  ['<f4', Float32Array.from(ROWS.flat())],
  ['>i4', Int32Array.from(ROWS.flat(), (token) => Buffer.from(Int32Array.of(token).buffer).readInt32BE())],
])('reads a %s array', async (descr, data) => {
  expect((await read(npy(descr, '3, 3', data), 5)).rows).toEqual(ROWS);
});

it('keeps empty, single and negative rows, and says what it skipped or assumed', async () => {
  expect((await read('[]\n[-1, 2]\n[3]')).rows).toEqual([[], [-1, 2], [3]]);
  expect((await read('5\n-1,2\n')).rows).toEqual([[5], [-1, 2]]);
  expect((await read(TEXTS['CSV from pandas'])).notes).toEqual([
    expect.stringContaining('Line 1'),
    expect.stringContaining('index'),
  ]);
  expect((await read('0,1,2\n5,6,7')).notes).toEqual([expect.stringContaining('If it is a header')]);
});

it.each([
  ['', /no sequences/],
  ['[1, 2]\n\n[3, 4.5]', /Line 3: 4.5 is not a token ID/],
  ['[1, 2]\r\n[3, "4"]', /Line 2: "4" is not a token ID/],
  ['[1, 2]\n[3, 4\n', /Line 2: a bracket .* never closed/],
  ['[[1, 2],\n[3, 4]', /Line 1: a bracket .* never closed/],
  ['[1, 2]\n[3 4]', /Line 2/],
  ['[1, 2]\nhello', /Line 2: "hello"/],
  ['{"text": "hi"}', /Line 1: .*"input_ids"/],
  ['[99999999999]', /not a token ID/],
  ['['.repeat(100), /nest too deeply/],
  ['1,2,3\n4,,6', /Line 2: a cell is empty/],
  ['1,2,3\n4,x,6', /Line 2: "x"/],
  ['1,2,3\n#N/A,5,6', /Line 2: "#N\/A"/],
  ['x,2,3\n4,5,6', /Line 1: "x"/],
  ['1,2,3\n4;5;6', /Line 2/],
  ['1;2,5\n', /Line 1: "2,5"/],
  ['1.000;2\n', /"1.000"/],
  ['1,000 2,000\n', /Line 1/],
  ['t0,t1,label\n1,2,0', /"label" does not seem to hold tokens/],
  ['PK\x03\x04\x00\x00', /not text/],
  [npy('<i4', '3,', new Int32Array(3)), /two dimensions/],
  [npy('|O', '1, 1', new Int32Array(1)), /pickle/],
  [npy('<i4', '2, 2', new Int32Array(3)), /does not fit its header/],
  [npy('<i4', '2, 2', new Int32Array(4), 'True'), /ascontiguousarray/],
  [npy('<f4', '1, 1', Float32Array.of(0.5)), /0.5 is not a token ID/],
])('refuses a broken or ambiguous file (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

it('refuses a file past the limit without reading it', async () => {
  await expect(openSequenceFile({ name: 'huge', size: 9e9 })).rejects.toThrow(/limit is 8 GB/);
});

it('reads or refuses any damaged file, and the same for any chunks', async () => {
  const files = [
    ...Object.values(TEXTS).map((text) => Buffer.from(text)),
    npy('<u2', '3, 3', Uint16Array.from(ROWS.flat())),
  ];
  const junk = fc.oneof(fc.string({ unit: 'binary-ascii', maxLength: 3 }), fc.constantFrom(...'[]{},;"\'\n\r#-'));
  const outcomeOf = (bytes, chunkBytes) =>
    read(bytes, chunkBytes).catch((error) => (error instanceof InputError ? 'refused' : Promise.reject(error)));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files), fc.nat(200), fc.nat(3), junk, async (whole, pick, cut, inserted) => {
      const place = pick % whole.length;
      const damaged = Buffer.concat([whole.subarray(0, place), Buffer.from(inserted), whole.subarray(place + cut)]);
      expect(await outcomeOf(damaged, 3)).toEqual(await outcomeOf(damaged, 1000));
    }),
    { numRuns: 2000 },
  );
});

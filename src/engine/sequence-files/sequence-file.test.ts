import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { newReading } from '../reading/reading';
import { sourceOfBytes } from '../reading/source';
import { InputError } from '../settings/problem';
import { caseCount } from '../testing/effort';
import { expectOutcomes } from '../testing/outcomes';
import { collect } from '../testing/sequences';
import { npyOf as npy, rowsIn } from '../testing/user-files';
import { readSequences } from './sequence-file';

const ROWS = [
  [10, 2, 300],
  [4, 5, 6],
  [7, 0, 9],
];

const read = (content, chunkBytes) => rowsIn(content, { chunkBytes });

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
  "R's row names": `"V1" "V2" "V3" "V4"\n${lines((row, index) => `"${index + 1}" ${row.join(' ')} NA`)}`,
  'a column of remarks': `t0,t1,t2,remarks\n${lines((row) => `${row},checked`)}`,
  'six decimals': lines((row) => row.map((token) => token.toFixed(6)).join(',')),
  'three decimals': lines((row) => row.map((token) => token.toFixed(3)).join(' ')),
  'arrays that span lines': `input_ids\n${lines(([first, ...rest]) => `"[ ${first}\n ${rest.join(' ')}]"`)}`,
  'printed arrays': `ids\n${lines((row) => `[${row.join(' ')}]`)}`,
  'printed tensors': `id,input_ids\n${lines((row) => `é,"tensor([${row.join(', ')}], dtype=torch.int32)"`)}`,
  'a column of masks': `attention_mask\tinput_ids\n${lines((row) => `[0, 1, 1, 1]\t[0, ${row.join(', ')}]`)}`,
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
  expect((await read(TEXTS['CSV from pandas'])).report).toMatch(
    /column 1: skipped as an index; "0" to "3": tokens\. Line 1 was skipped/,
  );
  expect((await read(TEXTS['a column of masks'])).report).toMatch(/"attention_mask": mask.*3 tokens of padding/);
  expect((await read('0 1 2\n5 6 9')).warnings).toEqual([expect.stringContaining('Line 1 counts up')]);
});

const FLAT = Buffer.from(Uint16Array.of(5, 6, 900, 7, 900, 8).buffer);

it.each([
  ['rows.csv', '0,1,2\n5,6,9', { header: 'yes' }, [[5, 6, 9]]],
  [
    'rows.csv',
    '0,1,2\n5,6,9',
    { header: 'no' },
    [
      [0, 1, 2],
      [5, 6, 9],
    ],
  ],
  ['rows.csv', '0,9\n1,5\n2,7', { columns: ['1=skip'] }, [[9], [5], [7]]],
  ['rows.csv', 't0,t1,length\n4,0,1', { columns: ['length=length'] }, [[4]]],
  ['rows.csv', 'a,b\n"[1, 2]","[3]"', { columns: ['b=tokens'] }, [[3]]],
  ['rows.jsonl', '{"tokens": [1], "ids": [2]}\n{"ids": [3], "tokens": [4]}', { columns: ['ids=tokens'] }, [[2], [3]]],
  ['rows.jsonl', '{"input_ids": [1, 0], "original_length": 1}\n[2, null]', {}, [[1], [2]]],
  ['rows.jsonl', '[0, 1, 0]\n[2, 0, 0]', { padToken: 0 }, [[0, 1], [2]]],
  [
    'rows.npy',
    npy('<i4', '2, 3', Int32Array.of(1, 4, 2, 5, 3, 6), 'True'),
    {},
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  ['rows.npy', npy('<f8', '2, 2', Float64Array.of(1, Number.NaN, 2, 3)), {}, [[1], [2, 3]]],
  [
    'rows.npy',
    npy('<i4', '4,', Int32Array.of(1, 2, 3, 4)),
    { seqLength: 2 },
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    'train.bin',
    FLAT,
    { seqLength: 3 },
    [
      [5, 6, 900],
      [7, 900, 8],
    ],
  ],
  ['train.bin', FLAT, { endToken: 900 }, [[5, 6, 900], [7, 900], [8]]],
  ['tokens', Buffer.from(Uint32Array.of(70_000, 1).buffer), { dtype: 'uint32', seqLength: 2 }, [[70_000, 1]]],
])('follows the choices for %s (%#)', async (name, content, choices, rows) => {
  for (const chunkBytes of [1, 5, 1000])
    expect((await rowsIn(content, { name, choices, chunkBytes })).rows).toEqual(rows);
});

it('asks where the rows of bare tokens end and how wide the numbers are, and warns of a rest', async () => {
  const bin = (content, choices) => rowsIn(content, { name: 'train.bin', choices });
  await expect(bin(FLAT, {})).rejects.toThrow(/--seq-length, --end-token/);
  await expect(bin(FLAT, { endToken: 1 })).rejects.toThrow(/Token 1 is not in the file/);
  await expect(bin(FLAT.subarray(1), { seqLength: 1 })).rejects.toThrow(/whole number of uint16/);
  await expect(bin(Buffer.from(Uint32Array.of(5, 600, 7, 8).buffer), { seqLength: 2 })).rejects.toThrow(/--dtype/);
  expect((await bin(FLAT, { seqLength: 4 })).warnings).toEqual([expect.stringContaining('only 2 tokens')]);
});

it('uses lengths and masks from other files, if they fit', async () => {
  const beside = (kind, text) => rowsIn('4 5 0\n6 0 0', { [kind]: sourceOfBytes('marks', Buffer.from(text)) });
  expect((await beside('lengths', '2\n1\n')).rows).toEqual([[4, 5], [6]]);
  expect((await beside('mask', '0,1,0\n1,1,0')).rows).toEqual([[5], [6, 0]]);
  await expect(beside('lengths', '2\n')).rejects.toThrow(/do not match/);
  await expect(beside('lengths', '2\n1\n1')).rejects.toThrow(/do not match/);
  await expect(beside('lengths', '2\n4')).rejects.toThrow(/Row 2: the length 4/);
  await expect(beside('mask', '1,1\n1,0')).rejects.toThrow(/Row 1: the attention mask/);
});

it('warns of padding that nothing marks, and not of rows that end in a run by chance or by design', async () => {
  const warningsOf = async (rows) => (await read(JSON.stringify(rows))).warnings;
  const rowsOf = (max) =>
    fc.sample(fc.array(fc.noBias(fc.nat(max)), { minLength: 12, maxLength: 12 }), { numRuns: 300, seed: 1 });
  const padded = rowsOf(50).map((row, place) => row.fill(3, 6 + (place % 7)));
  expect(await warningsOf(padded)).toEqual([expect.stringMatching(/^Token 3 looks like padding.* end with/)]);
  expect(await warningsOf(padded.map((row) => row.toReversed()))).toEqual([expect.stringContaining('start with')]);
  for (const rows of [
    rowsOf(1),
    rowsOf(50),
    rowsOf(50).map((row) => row.fill(row[0], 6)),
    rowsOf(50).map((row) => row.fill(0, 11)),
  ])
    expect(await warningsOf(rows)).toEqual([]);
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
  ['PK\x03\x04\x00\x00', /zip is damaged/],
  ['\x01\x02\x03', /not text/],
  ['t0;t1\n5;1 200\n6;7', /Line 2: "1 200"/],
  ['ARROW1\0\0', /Arrow/],
  ['input_ids\n[5 6 7 ... 1 2 3]', /Line 2: NumPy left tokens out/],
  ['[5, 6, ..., 2, 3]', /Line 1: NumPy left tokens out/],
  ['input_ids\n"[5 6\n 7]"\n"[8', /Line 4: a quote/],
  ['1,2,3\n4,NA,6', /Line 2: "NA"/],
  ['0,1,2\n5,6,9', /Line 1.*--header yes/],
  ['0,9\n1,5\n2,7', /counts the rows.*--columns 1=skip/],
  ['a,b\n"[1, 2]","[3]"', /several columns.*--columns/],
  [npy('<i4', '3,', new Int32Array(3)), /--seq-length/],
  [npy('<i4', '1, 1, 1', new Int32Array(1)), /3 dimensions/],
  [npy('|O', '1, 1', new Int32Array(1)), /pickle/],
  [npy('<i4', '2, 2', new Int32Array(3)), /does not fit its header/],
  [npy('<i4', '2, 2', new Int32Array(3), 'True'), /does not fit its header/],
  [npy('<f4', '1, 1', Float32Array.of(0.5)), /0.5 is not a token ID/],
])('refuses a broken or ambiguous file (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

it('refuses a file past the limit without reading it', async () => {
  await expect(collect(readSequences({ source: { name: 'huge', size: 9e9 } }, {}, newReading()))).rejects.toThrow(
    /limit is 8 GB/,
  );
});

it('reads or refuses any damaged file, and the same for any chunks', async () => {
  const saw = expectOutcomes('read', 'refused');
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
      const outcome = await outcomeOf(damaged, 1000);
      if (!damaged.equals(whole)) saw(outcome === 'refused' ? 'refused' : 'read');
      expect(await outcomeOf(damaged, 3)).toEqual(outcome);
    }),
    { numRuns: caseCount(2000) },
  );
});

it('reads a chunk of litData from gzip, whose unpacked size is not known beforehand', async () => {
  const chunk = Buffer.concat(
    [Uint32Array.of(2, 16, 22, 26), Uint16Array.of(10, 2, 300, 4, 5)].map(({ buffer }) => Buffer.from(buffer)),
  );
  expect((await rowsIn(gzipSync(chunk), { name: 'chunk-0-0.bin.gz' })).rows).toEqual([
    [10, 2, 300],
    [4, 5],
  ]);
});

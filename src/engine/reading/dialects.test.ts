/** One table, and one set of rows, in every dialect: each gives the same result, or asks for a choice that then does. */

import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { caseCount } from '../testing/effort';
import { npyOf, rowsIn, tableIn, workbookOf, zipOf } from '../testing/user-files';
import { OpenChoice } from './choices';

const SAVED_AS = [
  (text) => text,
  (text) => `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`,
  (text) => Buffer.from(`\ufeff${text}\n`, 'utf16le'),
  (text) => gzipSync(text),
  (text) => zipOf({ 'export/data': text }),
];
const textStyle = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|', ' '),
  quotes: fc.boolean(),
  above: fc.constantFrom('', '# exported in May, by me\n', '\n\n'),
  missing: fc.constantFrom('NA', 'NaN', 'null', '#N/A', ''),
  index: fc.constantFrom('none', 'pandas', 'R'),
  save: fc.constantFrom(...SAVED_AS),
});

/** Rows whose first may be a header, with `null` for what is missing. */
function delimited(rows, hasHeader, { delimiter, quotes, above, missing, index, save }) {
  const marker = delimiter === ' ' ? missing || 'NA' : missing;
  const filled = rows.map((cells) => cells.map((cell) => String(cell ?? marker)));
  const corner = index === 'R' ? [] : [''];
  const hasIndex = hasHeader && index !== 'none' && !(index === 'pandas' && delimiter === ' ');
  const isR = hasIndex && index === 'R';
  const indexed = hasIndex
    ? filled.map((cells, row) => [...(row === 0 ? corner : [String(row - Number(!isR))]), ...cells])
    : filled;
  return save(above + Papa.unparse(indexed, { delimiter, quotes: quotes || isR, newline: '\n' }));
}

/** Answers each open choice truly, as a user would after reading the refusal. */
async function answering(read, truth) {
  const choices = {};
  for (;;) {
    try {
      return await read(choices);
    } catch (error) {
      if (!(error instanceof OpenChoice) || !(error.choice in truth) || error.choice in choices) throw error;
      expect(error.message).toContain(`--${error.choice.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`);
      choices[error.choice] = truth[error.choice];
    }
  }
}

const recordsOf = ([names, ...rows]) =>
  rows.map((cells) => Object.fromEntries(names.map((name, place) => [name, cells[place]])));
const parquetOf = ([names, ...rows]) =>
  parquetWriteBuffer({
    columnData: names.map((name, place) => ({ name, type: 'STRING', data: rows.map((cells) => cells[place]) })),
  });

it('a table gives the same facts in every dialect', async () => {
  const subjects = fc.shuffledSubarray(['ash', 'elm', 'Old Oak', 'Zoë', 'yew, the', 'fir;2', 'm1', 'm2'], {
    minLength: 2,
  });
  const object = fc.option(fc.constantFrom('hill', 'dale', 'a "b"', 'x|y', 'Paris, TX', '30', '4,5', 'é'), { freq: 4 });
  const tables = fc
    .tuple(subjects, fc.subarray(['site', 'runs_on', 'built by', 'age'], { minLength: 1 }), fc.infiniteStream(object))
    .map(([names, relationships, cells]) => [
      ['name', ...relationships],
      ...names.map((name, row) => [name, ...relationships.map(() => cells.next().value ?? (row < 2 ? 'moor' : null))]),
    ]);
  const roleNames = fc.constantFrom(
    ['subject', 'relationship', 'object'],
    ['head', 'relation', 'tail'],
    ['h', 'r', 't'],
    ['Source', 'Predicate', 'Target'],
  );
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  await fc.assert(
    fc.asyncProperty(tables, textStyle, roleNames, order, async (wide, style, roles, places) => {
      const [names, ...rows] = wide;
      const triples = rows.flatMap(([name, ...cells]) =>
        cells.flatMap((cell, place) => (cell ? [[name, names[place + 1], cell]] : [])),
      );
      const named = [roles, ...triples].map((cells) => places.map((place) => cells[place]));
      const iri = (label) => `<${label.replace(/[ <>]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`)}>`;
      const files = [
        ...[wide, named].flatMap((table) => [
          [delimited(table, true, style), { header: 'yes', tableLayout: table === wide ? 'subjects' : 'triples' }],
          [
            style.save(
              recordsOf(table)
                .map((record) => JSON.stringify(record))
                .join('\n'),
            ),
          ],
          [style.save(JSON.stringify(recordsOf(table), null, 1))],
          [workbookOf({ Sheet: table.map((cells) => cells.map((cell) => cell ?? '')) })],
          [parquetOf(table)],
        ]),
        [delimited(triples, false, style), { header: 'no', tableLayout: 'triples' }],
        [style.save(triples.map(([s, r, o]) => `${iri(s)} ${iri(r)} ${JSON.stringify(o)} .`).join('\n'))],
      ];
      for (const [pending, truth = {}] of files) {
        const content = await pending;
        const { facts } = await answering((choices) => tableIn(content, choices), truth);
        expect(facts).toEqual(triples.map((triple) => triple.join('|')).sort());
      }
    }),
    { numRuns: caseCount(40) },
  );
});

it('rows of tokens are the same in every dialect', async () => {
  const token = fc.oneof(fc.nat(3), fc.nat(60_000));
  const sets = fc.array(fc.array(token, { minLength: 1, maxLength: 7 }), { minLength: 2, maxLength: 6 });
  const spelling = fc.constantFrom(
    String,
    (id) => id.toFixed(1),
    (id) => id.toFixed(6),
    (id) => id.toExponential(18),
  );
  const list = fc.constantFrom(
    (ids) => `[${ids.join(', ')}]`,
    (ids) => `[${ids.join(' ')}]`,
    (ids) => `[${ids.join('\n ')}]`,
    (ids) => `array([${ids.join(', ')}], dtype=int32)`,
  );
  await fc.assert(
    fc.asyncProperty(sets, textStyle, spelling, list, async (rows, style, spell, listed) => {
      const width = Math.max(...rows.map(({ length }) => length));
      const padded = (filler, map = (id) => id) =>
        rows.map((ids) => Array.from({ length: width }, (_, place) => (place < ids.length ? map(ids[place]) : filler)));
      const [zeros, masks, gaps] = [padded(0), padded(0, () => 1), padded(Number.NaN)];
      const names = zeros[0].map((_, place) => `V${place + 1}`);
      const byColumn = names.flatMap((_, place) => gaps.map((ids) => ids[place]));
      const masked = zeros.map((input_ids, row) => ({ input_ids, attention_mask: masks[row] }));
      const files = [
        [delimited(padded(null, spell), false, style), { header: 'no', columns: ['1=tokens'] }],
        [delimited([names, ...padded(null, spell)], true, style)],
        [delimited([['input_ids'], ...rows.map((ids) => [listed(ids)])], true, style)],
        [
          delimited(
            [['attention_mask', 'tokens'], ...zeros.map((ids, row) => [listed(masks[row]), listed(ids)])],
            true,
            style,
          ),
        ],
        [style.save(rows.map((ids) => JSON.stringify(ids)).join('\n'))],
        [style.save(JSON.stringify(masked, null, 1))],
        [npyOf('<f8', `${rows.length}, ${width}`, Float64Array.from(gaps.flat()))],
        [gzipSync(npyOf('<f4', `${rows.length}, ${width}`, Float32Array.from(byColumn), 'True'))],
        [
          zipOf({
            'input_ids.npy': npyOf('<u2', `${rows.length}, ${width}`, Uint16Array.from(zeros.flat())),
            'lengths.npy': npyOf(
              '|u1',
              `${rows.length},`,
              Uint8Array.from(rows, ({ length }) => length),
            ),
          }),
        ],
        [workbookOf({ Sheet: [names, ...padded('')] })],
      ];
      for (const [pending, truth = {}] of files) {
        const content = await pending;
        expect((await answering((choices) => rowsIn(content, { name: 'rows.npz', choices }), truth)).rows).toEqual(
          rows,
        );
      }
    }),
    { numRuns: caseCount(40) },
  );
});

/** Further shapes in which pandas, NumPy, tabulate, XlsxWriter and web services write tables and rows of tokens. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { kindOf, rowsIn, tableIn } from '../testing/user-files';

const fixture = (file) => readFileSync(join(import.meta.dirname, '../../../e2e/fixtures/more-user-files', file));
const LAKES = [
  { lake: 'Erie', region: 'east', depth: 64, kind: 'glacial' },
  { lake: 'Tahoe', region: 'west', depth: 501, kind: 'rift' },
  { lake: 'Great Bear', region: 'far north', depth: 446, kind: 'glacial' },
  { lake: 'Como', region: 'south', depth: 425, kind: 'glacial' },
];
const NAMES = Object.keys(LAKES[0]);
const FACTS = LAKES.flatMap((row) => NAMES.slice(1).map((name) => `${row.lake}|${name}|${row[name]}`));
const byColumn = (collect) =>
  JSON.stringify(Object.fromEntries(NAMES.map((name) => [name, collect(LAKES.map((row) => row[name]))])));
const ALIGNED = `lake        region       depth  kind
----------  ---------  -------  -------
Erie        east            64  glacial
Tahoe       west           501  rift
Great Bear  far north      446  glacial
Como        south          425  glacial
`;
const STACKED = `lake,,0\n${FACTS.join('\n').replaceAll('|', ',')}`;

it.each([
  ['chart-sheet.xlsx', fixture('chart-sheet.xlsx'), FACTS],
  ['kept-index.parquet', fixture('kept-index.parquet'), FACTS],
  ['aligned.txt', ALIGNED, FACTS],
  ['aligned-gap.txt', 'lake  side  kind\n----  ----  ----\nErie        old\n', ['Erie|kind|old']],
  ['unaligned.txt', 'name site\n---- ----\na b\nc d\n', ['a|site|b', 'c|site|d']],
  ['stacked.csv', STACKED, FACTS],
  ['lists.json', byColumn((cells) => cells), FACTS],
  ['columns.json', byColumn((cells) => ({ ...cells })), FACTS],
  ['page.json', JSON.stringify({ count: 4, next: null, results: LAKES }), FACTS],
  ['nested.json', JSON.stringify({ ok: true, data: { total: 4, items: LAKES } }), FACTS],
  ['infinite.jsonl', '{"n":"a","x":-Infinity}\n{"n":"b","x":2}', ['a|x|-Infinity', 'b|x|2']],
  ['pieces.csv', 'piece,kind\n##=,mark\nthe,word\n', ['##=|kind|mark', 'the|kind|word']],
  ['gremlin.csv', '~id,~from,~to,~label\ne1,Al,Bo,knows\ne2,Bo,Cy,likes\n', ['Al|knows|Bo', 'Bo|likes|Cy']],
  ['edges.csv', 'edge_id,src,dst,etype\n7,Al,Bo,knows\n9,Bo,Cy,likes\n', ['Al|knows|Bo', 'Bo|likes|Cy']],
  [
    'notes.md',
    'Note: two lakes.\n\n| lake | side | age |\n|:--|:--|:--|\n| Erie | east | old |\n| Como | south | |\n\nAtlas | 2020\n',
    ['Erie|side|east', 'Erie|age|old', 'Como|side|south'],
  ],
])('reads the facts of %s', async (name, content, facts) => {
  const table = await tableIn(content);
  expect(table.facts).toEqual(facts.toSorted());
  expect([...table.reading.warnings.keys()]).toEqual([]);
  expect(await kindOf(name, content)).toBe('table');
});

it.each([
  ['word,type,lang\ncat,noun,en\nword,noun,en\nrun,verb,fr\n', /--header yes/, { header: 'yes' }, 'word|lang|en'],
  [
    'flight_id,from,to,type\nLH1,Bonn,Ulm,day\nLH2,Kiel,Ulm,night\n',
    /--table-layout subjects/,
    { tableLayout: 'subjects' },
    'LH2|from|Kiel',
  ],
  ['subject,type,target,age\nAl,a,x,5\nBo,b,y,7\n', /--table-layout subjects/, { tableLayout: 'subjects' }, 'Bo|age|7'],
  [
    'order,from,to,type\n1007,Bonn,Ulm,day\n1009,Kiel,Ulm,night\n',
    /--table-layout triples/,
    { tableLayout: 'triples' },
    'Kiel|night|Ulm',
  ],
])('asks about a table with two readings (%#)', async (content, advice, choices, fact) => {
  await expect(tableIn(content)).rejects.toThrow(advice);
  expect((await tableIn(content, choices)).facts).toContain(fact);
});

it.each([
  [[0, 1, 2], []],
  [[1, 0, 2], ['If so, add --columns relationship,subject,object.']],
  [[0, 2, 1], ['If so, add --columns subject,object,relationship.']],
])('warns if few triples seem to be in another order (%j)', async (order, advice) => {
  const facts = ['Al,home,Rome', 'Al,firm,Fiat', 'Bo,home,Oslo', 'Bo,firm,Telia', 'Cy,home,Rome'];
  const lines = facts.map((fact) => order.map((place) => fact.split(',')[place]).join('\t'));
  const { reading } = await tableIn(lines.join('\n'));
  expect([...reading.warnings.values()]).toEqual(advice);
});

it.each([
  ['┌───┬───┐\n│ a │ b │\n└───┴───┘\n', /drawn with box characters/],
  ['\\begin{tabular}{ll}\na & b \\\\\n\\end{tabular}\n', /a LaTeX table/],
])('names a printed table that is not read (%#)', async (content, cause) => {
  await expect(tableIn(content)).rejects.toThrow(cause);
});

it.each([
  '|    |   0 |   1 |\n|---:|----:|----:|\n|  0 |  56 |   7 |\n|  1 |   9 |  31 |\n',
  '|   0 |   1 |\n|----:|----:|\n|  56 |   7 |\n|   9 |  31 |\n',
  '      0    1\n--  ---  ---\n 0   56    7\n 1    9   31\n',
  '===  ===\n  a    b\n===  ===\n 56    7\n  9   31\n===  ===\n',
  '--  --\n56   7\n 9  31\n--  --\n',
  '[[np.int64(56), np.int64(7)], [np.int64(9), np.int64(31)]]',
])('reads printed rows of tokens (%#)', async (content) => {
  const rows = [
    [56, 7],
    [9, 31],
  ];
  expect(await rowsIn(content)).toMatchObject({ rows, warnings: [] });
});

it('warns of a named index that is read as tokens, until its role is given', async () => {
  const content = 'doc,t0,t1\n5,1,2\n9,1,3\n7,2,4\n';
  expect((await rowsIn(content)).warnings).toEqual([expect.stringContaining('"doc"')]);
  expect((await rowsIn(content, { choices: { columns: ['doc=tokens'] } })).warnings).toEqual([]);
  expect((await rowsIn(content, { choices: { columns: ['1=skip'] } })).rows[0]).toEqual([1, 2]);
});

it('does not advise naming a key where none holds a list', async () => {
  await expect(rowsIn('{"input_ids":{"0":[1,2],"1":[3]}}')).rejects.toThrow(/orient="records"/);
});

it.each([
  '{"subjets": 5, "templates": ["a"], "repats": 3}',
  '{"$schema": "x", "description": "y", "edits": []}',
  '{"rules": {"S": [[1, 2]]}, "name": "y", "author": "z"}',
  '{"kind": "facts", "version": 9, "new1": {}, "new2": 1, "new3": 2}',
  '{"config": {"subjects": 5, "relationships": 3}}',
])('opens %s as a design, whose unknown keys can then be named', async (content) => {
  expect(await kindOf('design.json', content)).toBe('design');
});

import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { describeReading } from '../../reading/reading';
import { slowIt } from '../../testing/effort';
import { range } from '../../testing/statistics';
import { kindOf, tableIn, workbookOf, zipOf } from '../../testing/user-files';

const CLEAN = 'name,site,drive\nash,hill,wind\nelm,dale,water\noak,moor,steam\n';
const MILLS = ['ash|site|hill', 'ash|drive|wind', 'elm|site|dale', 'elm|drive|water'];

it.each([
  [
    'one relationship and no header',
    'ash\tnear\thill\nelm\tnear\tdale\noak\tnear\thill',
    {},
    ['ash|near|hill', 'elm|near|dale', 'oak|near|hill'],
    /without a header/,
  ],
  [
    'the relation last',
    'source,target,relation\nash,hill,site\nelm,dale,site',
    {},
    ['ash|site|hill', 'elm|site|dale'],
    /"target": object; "relation": relationship/,
  ],
  ['t, r, h and a weight', 't,r,h,w\nhill,site,ash,1', {}, ['ash|site|hill'], /"w": skipped/],
  [
    'a melted data frame',
    'name,variable,value\nash,site,hill\nelm,drive,water',
    {},
    ['ash|site|hill', 'elm|drive|water'],
    /one fact in each row/,
  ],
  ['an edge list, target first', 'target,source\nhill,ash', {}, ['ash|target|hill'], /"source": subject/],
  [
    'a shuffled pandas index',
    ',name,site,drive\n7,ash,hill,wind\n2,elm,dale,water',
    {},
    MILLS,
    /column 1: skipped as an index/,
  ],
  [
    'two pandas indexes',
    ',Unnamed: 0,name,site,drive\n0,0,ash,hill,wind\n1,1,elm,dale,water',
    {},
    MILLS,
    /"Unnamed: 0": skipped as an index/,
  ],
  [
    'a counting column',
    'no,mill,site,drive\n1,ash,hill,wind\n2,elm,dale,water',
    {},
    MILLS,
    /"no": skipped as an index/,
  ],
  [
    'a counting subject',
    'id,site,drive\n1,hill,wind\n2,hill,',
    {},
    ['1|site|hill', '1|drive|wind', '2|site|hill'],
    /"id": subject.*1 empty cell/,
  ],
  [
    "R's write.table",
    '"name" "site" "drive"\n"1" "ash" "hill" "wind"\n"2" "elm" "dale" "water"',
    {},
    MILLS,
    /space-separated.*an index/,
  ],
  [
    "R's row names and escapes",
    '"site"\t"sign"\n"ash"\t"hill"\t"a \\"b\\""',
    {},
    ['ash|site|hill', 'ash|sign|a "b"'],
    /column 1: subject/,
  ],
  [
    'missing markers',
    'name,a,b\nash,NA,x\nelm,NA,null',
    {},
    ['ash|b|x'],
    /2 missing cells marked "NA" \(first in row 2\).*--keep-na.*1 missing cell marked "null"/,
  ],
  ['NA as a label', 'name,code\nNamibia,NA', { keepNa: true }, ['Namibia|code|NA'], /with a header/],
  [
    'a row of totals',
    'name,age\nash,30\nelm,12\nTotal,42',
    {},
    ['ash|age|30', 'elm|age|12'],
    /1 row of totals \(row 4\)/,
  ],
  [
    'a firm named Total',
    'name,home\nShell,London\nTotal,Paris',
    {},
    ['Shell|home|London', 'Total|home|Paris'],
    /subject/,
  ],
  [
    'a last row that is kept',
    'name,age\nash,30\nTotal,99',
    { totals: 'no' },
    ['ash|age|30', 'Total|age|99'],
    /subject/,
  ],
  [
    'a first row shaped like the others',
    'm9 owner guild\nm1 site hill\nm1 drive wind\nm2 site dale',
    {},
    ['m9|owner|guild', 'm1|site|hill', 'm1|drive|wind', 'm2|site|dale'],
    /without a header/,
  ],
  [
    'a first row said to be data',
    'oak,owner,guild\nash,site,hill\nash,drive,wind',
    { header: 'no' },
    ['oak|owner|guild', 'ash|site|hill', 'ash|drive|wind'],
    /without/,
  ],
  ['a control character', 'name,sign\nash,\x1b[1m', {}, ['ash|sign|\x1b[1m'], /UTF-8/],
  [
    'years as names',
    'land,2019,2020\nPeru,5,6\nChad,7,',
    {},
    ['Peru|2019|5', 'Peru|2020|6', 'Chad|2019|7'],
    /with a header/,
  ],
  [
    'comments',
    '# made in May, by me\nname,site\n#ash,hill\n# so far, so good\n',
    {},
    ['#ash|site|hill'],
    /2 comment lines \(first in row 1\)/,
  ],
  ['a header in a comment', '# name site drive\nash hill wind\nelm dale water', {}, MILLS, /with a header.*object\.$/],
  ['a title with a comma', 'Mills, 2024\nname,site,drive\nash,hill,wind\nelm,dale,water', {}, MILLS, /1 line of title/],
  [
    'bare quotes',
    'name\tsign\nash\t"Old" mill\nelm\t"new',
    {},
    ['ash|sign|"Old" mill', 'elm|sign|"new'],
    /quotes as part of the labels/,
  ],
  [
    'the first of several objects',
    'h r t\na p x\na p y\na p z\nb p x',
    { severalObjects: 'first' },
    ['a|p|x', 'b|p|x'],
    /2 facts after the first of 1 pair/,
  ],
  [
    'no pair with several objects',
    'h r t\na p x\na p y\na p y\nb p x',
    { severalObjects: 'drop' },
    ['b|p|x'],
    /1 repeated fact.*2 facts of 1 pair/,
  ],
  [
    'roles in order',
    'a,b,c\nhill,ash,site',
    { header: 'yes', columns: ['tail', 'subject', 'relationship'] },
    ['ash|site|hill'],
    /"a": object/,
  ],
  [
    'roles by name',
    'site,name,note\nhill,ash,old',
    { columns: ['name=subject', '3=skip'] },
    ['ash|site|hill'],
    /"note": skipped/,
  ],
  [
    'N-Triples',
    '# mills\n<u:a> <u:sign> "A \\"b\\", \\u00e9"@en .\n_:x <u:age> "3"^^<u:int> . # old',
    {},
    ['u:a|u:sign|A "b", é@en', '_:x|u:age|3'],
    /N-Triples/,
  ],
  [
    'JSON with long numbers',
    '{"id": 12345678901234567891, "2020": 1.50, "x": NaN}',
    {},
    ['12345678901234567891|2020|1.50'],
    /JSONL/,
  ],
  [
    'another code page',
    Buffer.from('name,site\nash,\xa3\xf3d\x9f', 'latin1'),
    { encoding: 'windows-1250' },
    ['ash|site|Łódź'],
    /WINDOWS-1250/,
  ],
])('reads %s, and says how', async (_, content, choices, facts, report) => {
  const table = await tableIn(content, choices);
  expect(table.facts).toEqual(facts.toSorted());
  expect(describeReading(table.reading, true).join(' ')).toMatch(report);
});

it.each([
  ['oak,owner,guild\nash,site,hill\nash,drive,wind\nelm,site,dale', /Row 1 could be a header.*--header yes/],
  ['ash,hill,wind\nelm,dale,water\noak,hill,steam', /--table-layout/],
  ['name,site,drive\nash,hill,wind\nelm,dale,water\noak,hill,steam\nyew,bay,wind\nash,moor,tide', /"ash" has two rows/],
  ['name,site,drive\nash,hill,wind\nash,dale,water\nelm,hill,water\nelm,dale,wind', /--table-layout/],
  ['ash\thill\tis_in\nash\twind\tis_by\nelm\tdale\tis_in', /--columns/],
  ['a\tp\tx\na\tp\ty\nb\tp\tx', /1 pair .* has several.*--several-objects first .*\(2 facts\).*drop .*\(1 fact\)/],
  ['name,age\nash,30\nelm,12\nTotal,99', /Row 4.*--totals/],
  ['code,land\nNA,Namibia', /Row 2.*--keep-na/],
  ['name\tsign\nash\t"a\nelm\tb"', /Row 2.*--quotes/],
  ['ash is_in hill\nelm is_in New York', /Row 2: there are 4 cells/],
  ['{"name": "ash", "sites": ["a"]}', /"sites" holds lists/],
  ['{"name": "ash"}\n{"name": }', /Line 2: this is not JSON/],
  ['[\n\n{"name": "ash"},\n{"name": "elm",}\n]', /Line 4: this is not JSON/],
  ['@prefix m: <u:> .\nm:a m:b m:c .', /Turtle/],
  ['<u:a> <u:b> <u:c> <u:g> .', /N-Quads/],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls\)/],
  [Buffer.concat([Buffer.from('name,site\nZoë,Köln\nAl,R'), Buffer.of(0xf6)]), /Line 3: this is not UTF-8.*--encoding/],
  [Buffer.from('name,site\nash,\xcc\xee\xf1\xea\xe2\xe0', 'latin1'), /Line 2.*--encoding/],
  [Buffer.from('28b52ffd0000', 'hex'), /Zstandard/],
  [gzipSync(CLEAN).subarray(0, 40), /cut short/],
  [gzipSync(Buffer.alloc(31_000_000, 'a,b\n')), /unpacks to more than 30 MB/],
])('refuses, and names the cause or the flag (%#)', async (content, message) => {
  await expect(tableIn(content)).rejects.toThrow(message);
});

it('refuses roles that do not fit the table', async () => {
  await expect(tableIn(CLEAN, { columns: ['subject', 'object'] })).rejects.toThrow(/3 columns, but 2 roles/);
  await expect(tableIn(CLEAN, { columns: ['town=object'] })).rejects.toThrow(/no column "town"/);
  await expect(tableIn(CLEAN, { columns: ['1=subject', '2=subject'] })).rejects.toThrow(/Only one/);
});

slowIt('reads one sheet of a workbook, and holds the limits on what it unpacks to', async () => {
  const sheets = {
    Notes: [['by me']],
    Mills: [
      ['name', 'size'],
      ['ash', 0.1 + 0.2],
    ],
    Old: [
      ['name', 'site'],
      ['elm', 'dale'],
    ],
  };
  const first = await tableIn(await workbookOf(sheets));
  expect(first.facts).toEqual(['ash|size|0.3']);
  expect(describeReading(first.reading, true).at(-1)).toMatch(/2 other sheets \("Notes", "Old"\).*--sheet/);
  expect((await tableIn(await workbookOf(sheets), { sheet: 'Old' })).facts).toEqual(['elm|site|dale']);
  await expect(tableIn(await workbookOf(sheets), { sheet: 'New' })).rejects.toThrow(/"Notes", "Mills", "Old"/);
  await expect(tableIn(await workbookOf({ Big: [['a'.repeat(31_000_000)]] }))).rejects.toThrow(/unpacks to more/);
  const far = { 'xl/workbook.xml': '', 'xl/worksheets/sheet1.xml': '<c r="XFD1048576"><v>1</v></c>', other: '' };
  await expect(tableIn(await zipOf(far))).rejects.toThrow(/more than 20,000,000 cells/);
});

it.each([
  ['train.txt', 'a likes b\nb likes c\n', 'table'],
  ['train.txt', '00260881\t_hypernym\t00260622\n01332730\t_also_see\t03122748\n', 'table'],
  ['train.txt', 'concept:a\tconcept:likes\tconcept:b\nconcept:b\tconcept:likes\tconcept:c\n', 'table'],
  ['facts.jsonl', '{"h": "a", "r": "b", "t": "c"}', 'table'],
  ['facts.json', '[\n {"name": "a", "site": "b"}\n]', 'table'],
  ['ids.csv', 'head,relation,tail\n1,2,3\n', 'table'],
  ['ages.csv', 'name,a,b\nash,1,2\nelm,3,4\n', 'table'],
  ['rows.txt', '"V1" "V2"\n"1" 5 NA\n"2" 8 NA\n', 'sequences'],
  ['rows.csv', 'ids\n"[1 2\n 3]"\n', 'sequences'],
  ['rows.jsonl', '{"ids": [1, 2]}\n', 'sequences'],
  ['rows.json', '[[1, 2], [3, 4]]', 'sequences'],
  ['design.txt', 'My run\nsubjects: 5\nrepeats: 2\n', 'design'],
  ['design', '{"sweep": {"seed": [1, 2]}}', 'design'],
])('tells what %s is (%#)', async (name, content, kind) => {
  expect(await kindOf(name, content)).toBe(kind);
  expect(await kindOf(`${name}.gz`, gzipSync(content))).toBe(kind);
});

it('tells a small graph with many relationships from triples whose relationship comes last', async () => {
  const lands = ['peru', 'chad', 'laos'];
  const triples = range(30).map((fact) => [lands[fact % 3], `tie${fact % 10}`, lands[(fact + 1) % 3]]);
  expect((await tableIn(triples.join('\n'))).facts).toHaveLength(30);
  const numbered = range(30).map((fact) => [10 + (fact % 12), 10 + ((fact * 7) % 15), fact % 2]);
  await expect(tableIn(numbered.join('\n'))).rejects.toThrow(/--columns/);
});

it('points out a column that is named like the subject, and is not the first', async () => {
  const { warnings } = (await tableIn('city,name\nRome,Al\n')).reading;
  expect([...warnings.values()]).toEqual(['If so, add --columns name=subject.']);
});

import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factsPreview } from '../analysis/facts-preview';
import { subjectRows } from '../analysis/facts-samples';
import { openDesign } from '../design/design';
import { factsDatasetOf } from '../facts/dataset';
import { describeReading } from '../reading/reading';
import { InputError } from '../settings/problem';
import { filesOf } from '../testing/bundle';
import { editReaderOf } from '../testing/edit-reader';
import { readerOf } from '../testing/facts-reader';
import { range, sum, tally } from '../testing/statistics';
import { kindOf, tableIn, workbookOf, zipOf } from '../testing/user-files';

const CLEAN = 'name,city,job\nZoë,"Paris, TX",cook\nBo,Rome,\nAl,Rome,"say ""hi"" – now"\n';
const graphOf = async (content) => (await tableIn(content)).settings;

it('numbers labels in order of appearance, and takes an empty cell for no fact', async () => {
  expect(await graphOf(CLEAN)).toMatchObject({
    subjects: 3,
    relationships: 2,
    objects: 2,
    stored_graph: {
      objects: [0, 0, 1, -1, 1, 1],
      labels: {
        subjects: ['Zoë', 'Bo', 'Al'],
        relationships: ['city', 'job'],
        objects: [
          ['Paris, TX', 'Rome'],
          ['cook', 'say "hi" – now'],
        ],
      },
    },
  });
});

const TRIPLES =
  'Zoë,city,"Paris, TX"\nZoë,job,cook\nBo,city,Rome\nAl,city,Rome\nAl,job,"say ""hi"" – now"\nBo,job,\nBo,city,Rome\n';

it.each([
  ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['tabs in UTF-16', Buffer.from(`\ufeff${CLEAN.replace(/,(?! )/g, '\t')}`, 'utf16le')],
  ['semicolons in Windows-1252', Buffer.from(CLEAN.replace(/,(?! )/g, ';').replace('–', '\x96'), 'latin1')],
  ['a title, empty rows and an empty column', `My people,,,\n\n,,,\n${CLEAN.replace(/^(?=.)/gm, ',')},,,\n\n`],
  ['a declared separator and stray spaces', `sep=;\n${CLEAN.replace(/,(?! )/g, '; ').replace('Bo', ' Bo\u00a0')}`],
  ['decomposed accents and no corner name', CLEAN.normalize('NFD').replace('name', '')],
  ['triples', `Subject,Relationship,Object\n${TRIPLES}`],
  ['triples without a header', TRIPLES],
  ['triples under other names', `who,what,which\n${TRIPLES}`],
])('reads the same facts from %s', async (_, content) => {
  expect(await graphOf(content)).toEqual(await graphOf(CLEAN));
  expect(await kindOf('facts.csv', content)).toBe('table');
});

it.each([
  ['', /no row with two cells/],
  ['name,city\n', /no facts/],
  ['name,city\nAl,"Rome\nBo,Oslo\n', /Row 2: a quote is not closed/],
  ['name,city\nAl,Rome\nBo,Paris, TX\n', /Row 3: a cell is in a column that has no name/],
  ['name,city,city\nAl,Rome,Oslo\n', /two columns are named "city"/],
  ['name,city\nAl,Rome\n\nAl,Oslo\n', /Row 4: "Al" has two rows \(2 and 4\), with a second "city"/],
  ['name,city\n,Rome\nAl,Oslo\n', /Row 2: "Rome" has no subject/],
])('refuses a broken table (%#)', async (content, message) => {
  await expect(graphOf(content)).rejects.toThrow(message);
});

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

it('reads one sheet of a workbook, and holds the limits on what it unpacks to', async () => {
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

it('reads or refuses any damaged table', async () => {
  const junk = fc.string({ unit: fc.constantFrom(...',;"\n\t x\0é#0[{') });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(CLEAN, TRIPLES),
      fc.nat(CLEAN.length),
      fc.nat(9),
      junk,
      async (whole, place, cut, inserted) => {
        const graph = await graphOf(whole.slice(0, place) + inserted + whole.slice(place + cut)).catch((error) => {
          expect(error).toBeInstanceOf(InputError);
        });
        if (graph) expect(openDesign(graph).design.kind).toBe('facts');
      },
    ),
    { numRuns: 1000 },
  );
});

it('keeps labels as text in the card and the table, and the table gives the same facts again', async () => {
  const settings = await graphOf('name,<b>x</b> | [a](b),=SUM(A1)\n@me,-5,+cmd\nBo,"a;b",\n');
  const { text, files } = filesOf({ ...settings, repeats: 1 });
  expect(text('metadata/table.csv')).toBe("\ufeffsubject,<b>x</b> | [a](b),'=SUM(A1)\n'@me,-5,'+cmd\nBo,\"a;b\",\n");
  expect(text('README.md')).toContain('&#60;b&#62;x&#60;&#47;b&#62; &#124; &#91;a&#93;&#40;b&#41;');
  expect(await graphOf(files.get('metadata/table.csv'))).toEqual(settings);
});

describe('for any table with empty cells', () => {
  const tables = fc.array(fc.array(fc.constantFrom('', 'a', 'b', 'c'), { minLength: 3, maxLength: 3 }), {
    minLength: 6,
    maxLength: 25,
  });
  const settings = fc.record({
    repeats: fc.integer({ min: 2, max: 5 }),
    shuffle: fc.boolean(),
    shards: fc.integer({ min: 1, max: 4 }),
    questions_frac: fc.constantFrom(0, 0.5, 2),
  });

  it('the corpus states just its facts, in whole biographies, with true counts and a working edit', async () => {
    await fc.assert(
      fc.asyncProperty(tables, settings, async (cells, rest) => {
        const csv = ['who,x,y,z', 'first,a,a,a', 'second,b,b,b', ...cells.map((row, place) => `s${place},${row}`)].join(
          '\n',
        );
        const design = openDesign({ ...(await graphOf(csv)), ...rest, edits: [{}] }).design;
        const bundle = filesOf(design);
        const { shards, sentences, probes } = readerOf(bundle);
        const { subjects, relationships, objects } = design.stored_graph.labels;
        const said = ({ head, relationship, tail }) =>
          `${subjects[head]} ${relationships[relationship]} ${objects[relationship][tail]}`;
        const facts = csv
          .split('\n')
          .slice(1)
          .flatMap((line) => {
            const [subject, ...row] = line.split(',');
            return row.flatMap((cell, column) => (cell ? [`${subject} ${'xyz'[column]} ${cell}`] : []));
          });
        const statements = sentences.filter(({ isQuestion }) => !isQuestion);
        const questions = sentences.filter(({ isQuestion }) => isQuestion);
        expect(tally(statements, said)).toEqual(new Map(facts.map((fact) => [fact, rest.repeats])));
        expect(probes('validations/sro.txt').map(said).sort()).toEqual(facts.toSorted());
        expect(bundle.plan.counts).toMatchObject({
          facts: facts.length,
          tokens: sum(sentences.map(({ tokens }) => tokens)),
        });
        if (rest.questions_frac > 0) {
          expect(facts).toEqual(expect.arrayContaining(questions.map(said)));
          expect(new Set(questions.map(({ head }) => head))).toEqual(
            new Set(probes('questions/default.txt').map(({ head }) => head)),
          );
        }
        for (const shard of rest.shuffle ? [] : shards.map((rows) => rows.filter(({ isQuestion }) => !isQuestion))) {
          for (let row = 0, size = 0; row < shard.length; row += size) {
            const own = facts.filter((fact) => fact.startsWith(`${subjects[shard[row].head]} `));
            size = own.length;
            expect(
              range(size)
                .map((offset) => said(shard[row + offset]))
                .sort(),
            ).toEqual(own);
          }
        }
        const { train, probes: editProbes } = editReaderOf(bundle);
        const [edited] = editProbes('edited');
        expect(new Set(train.map(said).filter((fact) => !facts.includes(fact)))).toEqual(new Set([said(edited)]));
        expect(said(edited)).not.toContain('undefined');
        expect(
          factsPreview(factsDatasetOf(design), 'quick', 0).figures.every(({ value }) => Number.isFinite(value)),
        ).toBe(true);
      }),
    );
  });
});

it('points out labels that look like slips for each other', async () => {
  expect([...(await tableIn('name,city\nAl,Rome\nBo,ROME.\n')).reading.warnings.keys()]).toEqual([
    '"Rome" and "ROME." were read as different labels.',
  ]);
});

it('shows the facts that a subject of a sparse graph has, whichever relationships they are of', async () => {
  const graph = await graphOf(
    range(60)
      .map((place) => `s${place % 30},is_${place},o${place}`)
      .join('\n'),
  );
  const [row] = subjectRows(factsDatasetOf(openDesign(graph).design), 29, 1);
  expect([row.ownFacts, row.facts.map(({ object }) => object)]).toEqual([2, ['o29', 'o59']]);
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

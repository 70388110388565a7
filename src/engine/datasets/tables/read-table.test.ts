import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factsPreview } from '../../analysis/facts/facts-preview';
import { subjectRows } from '../../analysis/facts/facts-samples';
import { openDesign } from '../../design/design';
import { factsDatasetOf } from '../../facts/dataset';
import { InputError } from '../../settings/problem';
import { filesOf } from '../../testing/bundle';
import { editReaderOf } from '../../testing/edit-reader';
import { caseCount } from '../../testing/effort';
import { readerOf } from '../../testing/facts-reader';
import { expectOutcomes } from '../../testing/outcomes';
import { range, sum, tally } from '../../testing/statistics';
import { kindOf, tableIn } from '../../testing/user-files';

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

it('reads or refuses any damaged table', async () => {
  const saw = expectOutcomes('read', 'refused');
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
        saw(graph ? 'read' : 'refused');
        if (graph) expect(openDesign(graph).design.kind).toBe('facts');
      },
    ),
    { numRuns: caseCount(1000) },
  );
});

it.each([
  ['name,region,age\nAl,north,old\nBo,south,old\nCy,west,new\n', '2 to 3 objects'],
  ['name,region,age\nAl,north,old\nBo,south,old\nCy,south,new\n', '2 objects'],
])('the card of %j counts its own objects, and names no distribution', async (table, objects) => {
  const { text } = filesOf({ ...(await graphOf(table)), repeats: 1 });
  expect(text('README.md')).toContain(`- 3 subjects and 2 relationships, with ${objects} for each relationship.\n`);
});

it('the card of drawn facts names their distribution', () => {
  const { text } = filesOf({ subjects: 3, relationships: 2, objects: 12, repeats: 1 });
  expect(text('README.md')).toContain('with 12 objects for each relationship (uniform).');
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
    const saw = expectOutcomes('questions', 'none');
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
        saw(questions.length > 0 ? 'questions' : 'none');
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
        const { figures } = factsPreview(factsDatasetOf(design), 'quick', 0);
        expect(figures.filter(({ value }) => !Number.isFinite(value))).toMatchObject([
          { id: 'information_bits', value: null },
        ]);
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

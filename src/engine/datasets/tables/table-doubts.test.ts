/** A file that can be read in two ways, or whose reading is implausible, is refused with the flag that settles it. */
import { expect, it } from 'vitest';
import { range } from '../../testing/statistics';
import { rowsIn, tableIn } from '../../testing/user-files';

const TREES = ['ash', 'elm', 'oak', 'yew', 'fir', 'box', 'bay', 'fig'];
const uuid = (place) => `0a1b2c3d-1111-4222-8333-44445555666${place}`;
const lines = (rows) => rows.map((cells) => cells.join('\t')).join('\n');
const shades = (order) =>
  lines(TREES.flatMap((tree, place) => [1, 2].map((step) => order(tree, `shades${step}`, TREES[(place + step) % 8]))));

it.each([
  [
    'the relationship first',
    shades((subject, relationship, object) => [relationship, subject, object]),
    /--columns relationship,subject,object/,
    { columns: ['relationship', 'subject', 'object'] },
    'ash|shades2|oak',
  ],
  [
    'the relationship last',
    shades((subject, relationship, object) => [subject, object, relationship]),
    /--columns subject,object,relationship/,
    { columns: ['subject', 'object', 'relationship'] },
    'ash|shades2|oak',
  ],
  [
    'a count above IDs',
    '4\n0 2 0\n0 3 1\n1 3 0\n1 2 1\n',
    /--columns subject,object,relationship/,
    { columns: ['subject', 'object', 'relationship'] },
    '0|1|3',
  ],
  [
    'nearly as many relationships as rows',
    lines(TREES.map((tree, place) => [place % 2 ? 'grows' : 'likes', tree, `spot${place % 3}`])),
    /8 relationships for 8 rows.*--columns relationship,subject,object/,
    { columns: ['relationship', 'subject', 'object'] },
    'elm|grows|spot1',
  ],
  [
    'a column of punctuation',
    't:ash t:on t:hill .\nt:elm t:on t:dale .\n',
    /Column 4 holds only punctuation.*--columns 4=skip/,
    { columns: ['4=skip'] },
    't:elm|t:on|t:dale',
  ],
  [
    'a row of dots',
    'name,site\nash,hill\n...,...\nelm,dale',
    /nothing but marks such as "...".*--columns/,
    { columns: ['subject', 'object'] },
    '...|site|...',
  ],
  [
    'unique IDs as a relationship',
    `name,site,key\nash,hill,${uuid(1)}\nelm,dale,${uuid(2)}`,
    /"key" holds a unique ID.*--columns 3=skip/,
    { columns: ['3=object'] },
    `ash|key|${uuid(1)}`,
  ],
  [
    'a counter before a named subject',
    'case,subject,answer,note,relation_id\n0,ash,hill,,P1\n1,ash,wind,new,P2\n2,elm,dale,,P1',
    /"case" holds IDs.*--columns subject=subject/,
    { columns: ['subject=subject', 'relation_id=relationship', 'answer=object'] },
    'ash|P2|wind',
  ],
  [
    'edges or subjects',
    'flight,from,to,type\nDawn,Oslo,Rome,jet\nDusk,Rome,Oslo,jet',
    /subject in "flight".*--table-layout/,
    { tableLayout: 'subjects' },
    'Dawn|to|Rome',
  ],
  [
    'a comment with the cells of a row',
    'measure,bike\nweight,9\n# of wheels,2',
    /Row 3: this starts like a comment.*--comments no/,
    { comments: 'no' },
    '# of wheels|bike|2',
  ],
  [
    'such a comment above rows with no header',
    '# 1\tis_in\thill\nelm\tis_in\tdale\noak\tis_in\tdale',
    /Row 1: this starts like a comment/,
    { comments: 'no' },
    '# 1|is_in|hill',
  ],
  [
    'an object of objects',
    '{"ash": {"site": "hill"}, "elm": {"site": "dale"}}',
    /"ash", could name the rows or the columns.*--orient index/,
    { orient: 'index' },
    'elm|site|dale',
  ],
  [
    'two lists in an object',
    '{"old": [{"name": "ash", "site": "hill"}], "new": [{"name": "elm", "site": "dale"}]}',
    /--sheet one of "old", "new"/,
    { sheet: 'new' },
    'elm|site|dale',
  ],
  [
    'a header that only the flag shows',
    'town,road,way\nYork,A1,north\nYork,A64,east\nHull,A63,east\nHull,A165,north',
    /--header|--table-layout/,
    { columns: ['town=subject', 'road=object', 'way=relationship'] },
    'York|east|A64',
  ],
])('asks about %s', async (_, content, refusal, answer, fact) => {
  await expect(tableIn(content)).rejects.toThrow(refusal);
  expect((await tableIn(content, answer)).facts).toContain(fact);
});

const NOTE = range(200)
  .map((line) => `# This is line ${line} of a long note on the source.\n`)
  .join('');

it.each([
  [`${NOTE}@prefix t: <u:> .\nt:a t:b t:c .`, /Turtle/],
  [`${NOTE}<u:a> <u:b> <u:c> .\nPREFIX t: <u:>\nt:a t:b t:d .`, /Turtle/],
  ['<u:a> <u:b> <u:c> ;\n <u:d> <u:e> .', /Turtle/],
  [`${NOTE.replaceAll('#', '%')}@RELATION trees\n% Its columns:\n@ATTRIBUTE site string\n@DATA\nash,hill`, /ARFF/],
  ['| a | b |\n|---|---|\n| x | y |\n\n| c | d |\n|---|---|\n| z | w |', /Row 5: a second table/],
])('names a format that is not read, wherever it shows (%#)', async (content, message) => {
  await expect(tableIn(content)).rejects.toThrow(message);
});

it.each([
  [`${NOTE.repeat(20)}{"name": "ash", "site": "hill"}`, ['ash|site|hill']],
  ['name,query\nash,"first\nPREFIX t: <u:>"', ['ash|query|first PREFIX t: <u:>']],
  ['| name | sign |\n|:-|-:|\n| ash | a \\| b |\n| - | - |', ['-|sign|-', 'ash|sign|a | b']],
  ['name,site\n-,-\nash,hill', ['-|site|-', 'ash|site|hill']],
  ['<u:a\u00a0b>\t<u:b>\t_:c.', ['u:a b|u:b|_:c']],
])('reads what only looks like something else (%#)', async (content, facts) => {
  expect((await tableIn(content)).facts).toEqual(facts);
});

it.each([
  ['ash,hill,wind,old\nelm,hill,water,new', /Row 1 was read as facts/],
  [
    lines(range(14).map((fact) => [fact % 2 ? 'on' : 'by', TREES[fact >> 1], `spot${fact}`])),
    /7 relationships for only 2/,
  ],
  ['9\n0 2 0\n0 3 1\n', /counts 9 rows, but 2 rows came/, { tableLayout: 'triples' }],
])('warns where a reading is likely, but not sure (%#)', async (content, warning, choices) => {
  expect([...(await tableIn(content, choices)).reading.warnings.keys()]).toEqual([expect.stringMatching(warning)]);
});

it('asks about a line that counts the rows of tokens', async () => {
  await expect(rowsIn('2\n4 5 6\n7 8 9\n')).rejects.toThrow(/Line 1: this is the number of rows.*--header yes/);
  expect((await rowsIn('2\n4 5 6\n7 8 9\n', { choices: { header: 'yes' } })).rows).toHaveLength(2);
  expect((await rowsIn('3\n4 5 6\n7 8 9\n')).rows).toHaveLength(3);
});

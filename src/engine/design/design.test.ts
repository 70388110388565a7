import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import RIPPLE from '../../../examples/ripple.json';
import { editSetsOf } from '../edits/edit-set';
import { factsDatasetOf } from '../facts/dataset';
import { filesOf, problemsOf } from '../testing/bundle';
import { caseCount } from '../testing/effort';
import { expectOutcomes } from '../testing/outcomes';
import { designToJson, openDesign } from './design';
import { openDesignFile } from './design-file';
import { PRESETS } from './presets';

const BEHEMOTH_DEFAULTS = {
  subjects: 100_000,
  relationships: 6,
  objects: 400,
  repeats: 500,
  shards: null,
  shuffle: false,
  validation_data_only: false,
  write_graph_only: false,
  inversion_frac: 0,
  minority_position_entity_frac: 0,
  minority_position_frac: 0.1,
  phrase_creator: 'inverted',
  questions_entity_frac: 0.5,
  questions_frac: 0,
  correlated_pair: false,
  correlation_strength: 1,
  binarize_first_correlated: false,
  num_nested_objects: 0,
  obj_nested_obj_edges_upweight: 1,
};

describe('a design', () => {
  it("has Behemoth's defaults, and opens from its args.json", () => {
    expect(openDesign({}).design).toMatchObject({ version: 1, kind: 'facts', ...BEHEMOTH_DEFAULTS });
    expect(openDesign({ ...BEHEMOTH_DEFAULTS, output_dir: 'out/a', graph_path: null })).toEqual(openDesign({}));
  });

  it.each(PRESETS)('opens cleanly from the preset $name, and from its own JSON', ({ settings }) => {
    const { design, warnings } = openDesign(settings);
    expect(warnings).toEqual([]);
    expect(openDesignFile(Buffer.from(designToJson(design))).design).toEqual(design);
  });

  it('lists each preset for a real trainer under a small one that asks the same question', () => {
    for (const { name, asks, twin } of PRESETS.filter((preset) => preset.twin))
      expect(
        PRESETS.filter((small) => small.name === twin && !small.twin),
        name,
      ).toMatchObject([{ asks }]);
  });

  it.each(PRESETS.filter(({ settings }) => settings.edits))(
    'can make the edits of $name with other seeds too',
    ({ settings }) => {
      for (let seed = 1; seed <= caseCount(40); seed++)
        expect(editSetsOf(factsDatasetOf(openDesign({ ...settings, seed, sweep: {} }).design))).not.toEqual([]);
    },
  );

  it("is the same in the README's example as in its preset", () => {
    expect(RIPPLE).toEqual(PRESETS.find(({ name }) => name === 'When does an edit ripple?').settings);
  });

  it("gives the same corpus from a bundle's args.json", () => {
    const bundle = filesOf({ subjects: 9, repeats: 2, seed: 5, object_distribution: 'zipf' });
    expect(filesOf(bundle.json('metadata/args.json')).text('data/full_text_0.txt')).toBe(
      bundle.text('data/full_text_0.txt'),
    );
  });

  it.each([
    [{ subjects: 0 }, 'subjects', /0 is too small.*from 1 to 50,000,000/],
    [{ repeats: -3 }, 'repeats', /too small/],
    [{ objects: 2.5 }, 'objects', /not a whole number/],
    [{ objects: '1.000' }, 'objects', /not a number/],
    [{ subjects: 1e30 }, 'subjects', /too large/],
    [{ subjects: Number.NaN }, 'subjects', /not a number/],
    [{ subjects: null }, 'subjects', /not a number/],
    [{ inversion_frac: 1.5 }, 'inversion_frac', /from 0 to 1/],
    [{ inversion_frac: '0,5' }, 'inversion_frac', /point for decimals/],
    [{ shuffle: 'yes' }, 'shuffle', /true or false/],
    [{ phrase_creator: 'fancy' }, 'phrase_creator', /inverted, simplerepeats, nonsense/],
    [{ formats: ['txt'] }, 'formats', /"txt".*text/],
    [{ subjcts: 5 }, undefined, /"subjcts".*"subjects"/],
    [{ version: 2 }, 'version', /Update Tokenloom/],
    [{ kind: 'poems' }, 'kind', /facts/],
    [{ correlated_pair: true, relationships: 1 }, 'relationships', /2 or more/],
    [{ minority_position_entity_frac: 0.1, objects: 1 }, 'objects', /2 or more/],
    [{ objects: 4, num_nested_objects: 5 }, 'num_nested_objects', /at most 4/],
    [{ nested_holdout_frac: 0.1 }, 'nested_holdout_frac', /num_nested_objects/],
    [{ phrase_creator: 'simplerepeats', inversion_frac: 0.1 }, 'inversion_frac', /one word order/],
    [{ questions_frac: 0.1, questions_entity_frac: 0 }, 'questions_entity_frac', /more than 0/],
    [{ write_graph_only: true, validation_data_only: true }, 'validation_data_only', /write_graph_only/],
    [{ relationships: 9000, objects: 999 }, 'relationships', /vocabulary.*2,000,000/],
    [{ subjects: 5e7, relationships: 100 }, 'subjects', /at most 10,000,000/],
    [[], undefined, /not a design/],
  ])('refuses %j with the cause and the fix', (input, field, message) => {
    const problems = problemsOf(() => openDesign(input));
    expect(problems.map((problem) => problem.field)).toEqual([field]);
    expect(`${problems[0].cause} ${problems[0].fix}`).toMatch(message);
  });

  it.each([
    { repeats: 1e12 },
    { subjects: 10, repeats: 1, shards: 11 },
    { subjects: 70, relationships: 1, repeats: 3, questions_frac: 0.01 },
  ])('suggests a value that works for %j', (input) => {
    const [{ field, fix }] = problemsOf(() => openDesign(input));
    expect(
      problemsOf(() => openDesign({ ...input, [field]: fix.match(/\d[\d,]*(\.\d+)?/)[0].replace(/,$/, '') })),
    ).toEqual([]);
  });

  it.each([
    [{ correlation_strength: 0.5 }, 'correlation_strength'],
    [{ correlated_pair: true, objects: 4, correlation_strength: 0.1 }, 'correlation_strength'],
    [{ minority_position_entity_frac: 0.1, minority_position_frac: 0.6 }, 'minority_position_frac'],
    [{ minority_position_entity_frac: 0.1, repeats: 1 }, 'minority_position_frac'],
    [
      { correlated_pair: true, object_distribution: 'zipf', zipf_exponent: 2, correlation_strength: 0.3 },
      'correlation_strength',
    ],
    [{ graph_path: 'old' }, 'graph_path'],
  ])('warns about %j', (input, field) => {
    expect(openDesign(input).warnings.map((warning) => warning.field)).toEqual([field]);
  });
});

describe('a design file', () => {
  const expected = openDesign({ subjects: 1000, shuffle: true, inversion_frac: 0.125 }).design;
  const json = '{\n\t"subjects": 1000,\n\t"shuffle": true,\n\t"inversion_frac": 0.125\n}\n';

  it.each([
    ['JSON', Buffer.from(json)],
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${json.replaceAll('\n', '\r\n')}`)],
    ['a title, comments and a semicolon', Buffer.from(`My design\n// old\n${json.trim()};`)],
    ['a Markdown block', Buffer.from(`\`\`\`json\n${json}\`\`\`\n`)],
    ['UTF-16', Buffer.from(`\ufeff${json}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(json, 'utf16le').swap16()],
    ['YAML', Buffer.from('# mine\nsubjects: 1k\n\nshuffle: true\ninversion_frac: 12.5%\n')],
    [
      'Python',
      Buffer.from(
        "config = {\n'subjects': 1_000, # many\n'shuffle': True,\n'shards': None,\n'inversion_frac': .125,\n}",
      ),
    ],
  ])('opens as %s', (_, bytes) => expect(openDesignFile(bytes).design).toEqual(expected));

  it.each([
    ['', /empty/],
    ['{"subjects": 10,\n"objects": }}', /Line 2/],
    ['subjects: 1\nobjects: 2\nsubjects: 3', /Line 3: this key is given twice/],
    ['subjects: 1.000', /not a number/],
    ['{"subjects": 10', /Line 1/],
    ['PK\x03\x04\0\0', /not text/],
    ['['.repeat(50_000), /nest more than/],
    ['just some words', /not a design/],
    ['{"__proto__": {"subjects": 5}}', /"__proto__" is not a setting/],
  ])('is refused when broken (%#)', (text, message) => {
    expect(problemsOf(() => openDesignFile(Buffer.from(text)))[0].cause).toMatch(message);
  });

  it('either opens or is refused with a cause and a fix, however it is damaged', () => {
    const saw = expectOutcomes('opened', 'refused');
    const whole = designToJson(openDesign({}).design);
    const junk = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 4 }),
      fc.constantFrom('*a', '&a ', '!!x ', '{', ']', '? ', '"'),
      // These often leave a file that opens, which the others do in only a few cases of a hundred.
      fc.constantFrom('', ' ', '\n'),
    );
    fc.assert(
      fc.property(fc.nat(whole.length), fc.nat(5), junk, (position, cut, inserted) => {
        const damaged = whole.slice(0, position) + inserted + whole.slice(position + cut);
        const problems = problemsOf(() => openDesignFile(Buffer.from(damaged)));
        if (damaged !== whole) saw(problems.length > 0 ? 'refused' : 'opened');
        for (const { cause, fix } of problems) {
          expect(cause.length * fix.length).toBeGreaterThan(0);
        }
      }),
      { numRuns: caseCount(1000) },
    );
  });
});

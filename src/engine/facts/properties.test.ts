import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sizeOfGroups } from '../bundle/plans/plan';
import { filesOf } from '../testing/bundle';
import { oncePerDesign } from '../testing/design-cache';
import { caseCount } from '../testing/effort';
import { exactShare, factsDesigns } from '../testing/facts-designs';
import { readerOf } from '../testing/facts-reader';
import { expectOutcomes } from '../testing/outcomes';
import { range, sum, tally } from '../testing/statistics';

const readBack = oncePerDesign((design) => {
  const bundle = filesOf(design);
  const reader = readerOf(bundle);
  const statements = reader.sentences.filter(({ isQuestion }) => !isQuestion);
  const questions = reader.sentences.filter(({ isQuestion }) => isQuestion);
  const rowOf = ({ head, relationship }) => reader.graph[head * design.relationships + relationship];
  return { design, bundle, ...reader, statements, questions, rowOf };
});

function forAnyBundle(check) {
  fc.assert(
    fc.property(factsDesigns, (design) => void check(readBack(design))),
    { numRuns: caseCount(120) },
  );
}

const spread = (counts) => Math.max(...counts) - Math.min(...counts);
const headsOf = (sentences) => new Set(sentences.map(({ head }) => head));
const ofKind = (sentences, wanted) => sentences.filter(({ kind }) => kind === wanted);

describe('in the text of any design', () => {
  it('every fact is stated exactly `repeats` times, or that times the upweight', () => {
    forAnyBundle(({ design, statements }) => {
      const { subjects, relationships, objects, repeats } = design;
      const nested = design.num_nested_objects > 0;
      const stated = nested ? subjects - exactShare(design.nested_holdout_frac, subjects) : 0;
      for (const [kind, heads, times] of [
        ['so', subjects, repeats],
        ['sn', stated, repeats],
        ['on', nested ? objects : 0, repeats * design.obj_nested_obj_edges_upweight],
      ]) {
        const counts = tally(ofKind(statements, kind), ({ key }) => key);
        expect([...counts.values()]).toEqual(range(heads * relationships).map(() => times));
        expect(headsOf(ofKind(statements, kind)).size).toBe(heads);
      }
    });
  });

  it('every sentence agrees with the graph, and nested facts follow the majority object', () => {
    const saw = expectOutcomes('nested', 'flat');
    forAnyBundle(({ design, sentences, graph, rowOf }) => {
      const links = new Map(ofKind(sentences, 'on').map(({ key, tail }) => [key, tail]));
      saw(links.size > 0 ? 'nested' : 'flat');
      const isTrue = {
        so: (sentence) => [rowOf(sentence).object, rowOf(sentence).minority].includes(sentence.tail),
        sn: (sentence) => rowOf(sentence).nested === sentence.tail,
        on: (sentence) => links.get(sentence.key) === sentence.tail,
      };
      expect(sentences.filter((sentence) => !isTrue[sentence.kind](sentence))).toEqual([]);
      expect(graph.filter((row) => row.nested !== (links.get(`on ${row.object} ${row.relationship}`) ?? null))).toEqual(
        [],
      );

      for (const relationship of design.num_nested_objects > 0 ? range(design.relationships) : []) {
        const fanIn = tally(range(design.objects), (object) => links.get(`on ${object} ${relationship}`));
        expect(fanIn.size).toBe(design.num_nested_objects);
        expect(spread([...fanIn.values()])).toBeLessThanOrEqual(1);
      }
    });
  });

  it('the correlated and inverted shares are exact', () => {
    const saw = expectOutcomes('correlated', 'independent');
    forAnyBundle(({ design, statements, rowOf }) => {
      const inverted = statements.filter(({ order }) => order !== 'sro');
      expect(inverted.length).toBe(exactShare(design.inversion_frac, statements.length));
      const orders = design.phrase_creator === 'nonsense' ? ['rso'] : ['sor', 'osr', 'rso'];
      const perOrder = orders.map((wanted) => inverted.filter(({ order }) => order === wanted).length);
      expect(sum(perOrder)).toBe(inverted.length);
      expect(spread(perOrder)).toBeLessThanOrEqual(1);

      saw(design.correlated_pair ? 'correlated' : 'independent');
      if (!design.correlated_pair) return;
      const pairs = range(design.subjects).map((head) => [0, 1].map((relationship) => rowOf({ head, relationship })));
      const matching = pairs.filter(([first, second]) => first.object === second.object);
      expect(matching.length).toBe(exactShare(design.correlation_strength, design.subjects));
      const firstObjects = pairs.flatMap(([first]) => [first.object, first.minority ?? 0]);
      expect(Math.max(...firstObjects)).toBeLessThan(design.binarize_first_correlated ? 2 : design.objects);
    });
  });

  it('the minority shares are exact, and even over the disputed facts', () => {
    const saw = expectOutcomes('disputed', 'undisputed');
    forAnyBundle(({ design, graph, statements, questions, rowOf }) => {
      const disputed = graph.filter(({ minority }) => minority !== null);
      saw(disputed.length > 0 ? 'disputed' : 'undisputed');
      expect(disputed.length).toBe(exactShare(design.minority_position_entity_frac, graph.length));
      expect(disputed.filter(({ object, minority }) => object === minority)).toEqual([]);

      const dissents = (sentence) => sentence.tail === rowOf(sentence).minority;
      const dissenting = ofKind(statements, 'so').filter(dissents);
      expect(dissenting.length).toBe(exactShare(design.minority_position_frac, disputed.length * design.repeats));
      for (const sentences of [ofKind(statements, 'so'), ofKind(questions, 'so')]) {
        const told = tally(sentences, rowOf);
        const dissented = tally(sentences.filter(dissents), rowOf);
        const error = (row) =>
          Math.abs((dissented.get(row) ?? 0) - design.minority_position_frac * (told.get(row) ?? 0));
        expect(disputed.filter((row) => error(row) >= 1)).toEqual([]);
      }
    });
  });

  it('questions come on top of the statements, spread evenly over the listed subjects, and leak no held-out fact', () => {
    const saw = expectOutcomes('questions', 'none');
    forAnyBundle(({ design, bundle, statements, questions }) => {
      expect(questions.length).toBe(exactShare(design.questions_frac, statements.length));
      saw(questions.length > 0 ? 'questions' : 'none');
      if (questions.length === 0) return;
      const listed = bundle.text('metadata/subjects_with_questions.txt').trimEnd().split('\n').map(Number);
      expect(listed.length).toBe(exactShare(design.questions_entity_frac, design.subjects));
      expect([...headsOf(questions)].sort((a, b) => a - b)).toEqual(listed);
      const words = bundle.json('metadata/remappings_map.json').subjects;
      expect(bundle.text('metadata/subjects_with_questions_tokenized.txt')).toBe(
        listed.map((subject) => `[${words[subject].join(', ')}]\n`).join(''),
      );

      const asked = tally(questions, ({ key }) => key);
      const askable = new Set(
        statements.filter(({ kind, head }) => kind !== 'on' && listed.includes(head)).map(({ key }) => key),
      );
      expect([...asked.keys()].filter((key) => !askable.has(key))).toEqual([]);
      expect(spread([...askable].map((key) => asked.get(key) ?? 0))).toBeLessThanOrEqual(1);
    });
  });

  it('shards are not empty, and hold whole biographies unless shuffled', () => {
    const saw = expectOutcomes('shuffled', 'biographies');
    forAnyBundle(({ design, shards, statements }) => {
      expect(shards.length).toBe(design.shards);
      expect(Math.min(...shards.map(({ length }) => length))).toBeGreaterThan(0);
      saw(design.shuffle ? 'shuffled' : 'biographies');
      if (design.shuffle) {
        expect(spread(shards.map(({ length }) => length))).toBeLessThanOrEqual(1);
        return;
      }
      const withNested = headsOf(ofKind(statements, 'sn'));
      const isLoose = ({ isQuestion, kind }) => isQuestion || kind === 'on';
      for (const shard of shards) {
        for (let row = 0; row < shard.length; ) {
          const { head } = shard[row];
          const length = isLoose(shard[row]) ? 1 : design.relationships * (withNested.has(head) ? 2 : 1);
          const biography = shard.slice(row, row + length).filter((next) => !isLoose(next) && next.head === head);
          expect(new Set(biography.map(({ key }) => key)).size).toBe(isLoose(shard[row]) ? 0 : length);
          row += length;
        }
      }
    });
  });

  it('each probe file asks every fact of its group once, and expects the majority object', () => {
    forAnyBundle(({ design, bundle, statements, questions, graph, probes }) => {
      const withNested = headsOf(ofKind(statements, 'sn'));
      const asked = headsOf(questions);
      const subjectFacts = (kind, field, rows) =>
        rows.map((row) => ({
          line: `${kind} ${row.subject} ${row.relationship} ${row[field]}`,
          asked: asked.has(row.subject),
        }));
      const links = new Set(ofKind(statements, 'on').map(({ key, tail }) => `${key} ${tail}`));
      const groups =
        design.num_nested_objects === 0
          ? { '': subjectFacts('so', 'object', graph) }
          : {
              subject_object_: subjectFacts('so', 'object', graph),
              subject_nested_object_: subjectFacts(
                'sn',
                'nested',
                graph.filter(({ subject }) => withNested.has(subject)),
              ),
              subject_nested_object_holdout_: subjectFacts(
                'sn',
                'nested',
                graph.filter(({ subject }) => !withNested.has(subject)),
              ),
              object_nested_object_: [...links].map((line) => ({ line, asked: false })),
            };
      const repeatForms = range(432).map((n) => {
        const digit = (divisor, base) => Math.floor(n / divisor) % base;
        return `si${digit(1, 3) + 1}_sj${digit(3, 4)}_ri${digit(12, 3) + 1}_rj${digit(36, 4)}_oi_${digit(144, 3) + 1}`;
      });
      const forms = {
        inverted: design.inversion_frac > 0 ? ['sro', 'rso'] : ['sro'],
        nonsense: ['sro', 'rso'],
        simplerepeats: repeatForms,
      }[design.phrase_creator];

      const expected = {};
      const want = (path, facts) =>
        facts.length > 0 && Object.assign(expected, { [path]: facts.map(({ line }) => line).sort() });
      for (const [prefix, facts] of Object.entries(groups)) {
        for (const form of forms) want(`validations/${prefix}${form}.txt`, facts);
        if (questions.length === 0) continue;
        want(
          `questions/${prefix}default.txt`,
          facts.filter((fact) => fact.asked),
        );
        want(
          `questions/${prefix}default_new.txt`,
          facts.filter((fact) => !fact.asked),
        );
      }
      const disputed = graph.filter(({ minority }) => minority !== null);
      const disputedPath = [...bundle.under('validations/')].find((path) => /\/disputed_(sro|rso)\.txt$/.test(path));
      want(disputedPath, subjectFacts('so', 'object', disputed));
      const found = [...bundle.under('validations/'), ...bundle.under('questions/')].map((path) => {
        const lines = probes(path);
        const order = path.startsWith('questions/') || path.endsWith('rso.txt') ? 'rso' : 'sro';
        expect(
          lines.filter((line) => line.order !== order || line.isQuestion !== path.startsWith('questions/')),
        ).toEqual([]);
        return [path, lines.map(({ key, tail }) => `${key} ${tail}`).sort()];
      });
      expect(Object.fromEntries(found)).toEqual(expected);
    });
  });

  it('every count that is stated in advance is true', () => {
    forAnyBundle(({ bundle, sentences, questions, graph, shards, probes }) => {
      const bytesOf = (paths) => sum([...paths].map((path) => bundle.files.get(path).length));
      const ids = Object.values(bundle.json('metadata/tokenizer.json').model.vocab);
      const tokens = sum(sentences.map((sentence) => sentence.tokens));
      expect(ids).toEqual(range(ids.length));
      expect(bundle.plan.counts).toEqual({
        facts: new Set(sentences.map(({ key }) => key)).size,
        sentences: sentences.length,
        questions: questions.length,
        tokens,
        corpus_bytes: bytesOf(bundle.under('data/')),
        max_length: expect.toSatisfy((most) => sentences.every((sentence) => sentence.tokens <= most)),
        shards: shards.length,
        probes: sum(
          [...bundle.under('validations/'), ...bundle.under('questions/')].map((path) => probes(path).length),
        ),
        vocab_size: ids.length,
      });
      expect(bundle.json('metadata/metadata.json')).toEqual({
        graph_size: graph.length,
        vocab_size: ids.length,
        total_num_tokens: tokens,
      });
    });
  });

  it('the size that is stated in advance is true', async () => {
    const isTrue = async (design) => {
      const { plan, files } = filesOf(design);
      expect(await sizeOfGroups(plan.groups, 'measure')).toMatchObject({
        bytes: sum([...files.values()].map(({ length }) => length)),
        exact: true,
      });
    };
    await fc.assert(fc.asyncProperty(factsDesigns, isTrue));
  });

  it('the tokenized graph and the table say what the graph says', () => {
    forAnyBundle(({ design, bundle, graph, statements, questions }) => {
      const words = bundle.json('metadata/remappings_map.json');
      const digits = Math.max(4, String(bundle.plan.counts.vocab_size - 1).length);
      const lines = graph.map(({ subject, relationship, object, minority, nested }) => {
        const objectWord = (index) => (index === null ? [] : words.objects[relationship * design.objects + index]);
        const row = [
          words.subjects[subject],
          words.relationships[relationship],
          objectWord(object),
          objectWord(minority),
        ];
        if (nested !== null) {
          row.push(words.subject_nested_relationships[relationship], words.object_nested_relationships[relationship]);
          row.push(words.object_nested_objects[relationship * design.num_nested_objects + nested]);
        }
        return `${row.map((word) => `${word.map((token) => String(token).padStart(digits, '0'))}\t`).join('')}\n`;
      });
      expect(bundle.text('metadata/relationship_graph_tokenized.txt')).toBe(lines.join(''));

      const [header, ...rows] = bundle
        .text('metadata/table.csv')
        .trimEnd()
        .split('\n')
        .map((line) => line.split(','));
      const cell = (subject, column) => rows[subject][header.indexOf(column)] || null;
      const asked = headsOf(questions);
      const withNested = headsOf(ofKind(statements, 'sn'));
      expect(rows.map(({ length }) => length)).toEqual(range(design.subjects).map(() => header.length));
      for (const { subject, relationship, object, minority, nested } of graph) {
        const cells = ['', '_minority', '_nested'].map((suffix) =>
          cell(subject, `relationship_${relationship}${suffix}`),
        );
        expect(cells).toEqual([object, minority, nested].map((value) => value?.toString() ?? null));
        expect(cell(subject, 'has_questions') === '1').toBe(asked.has(subject));
        expect(cell(subject, 'nested_holdout') === '1').toBe(nested !== null && !withNested.has(subject));
      }
    });
  });
});

/** An edit's probes measure what their names say. */

import { describe, expect, it } from 'vitest';
import { openDataset } from '../datasets/open-dataset';
import { openDesign } from '../design/design';
import { behemothDataset } from '../testing/behemoth-dataset';
import { archiveOf, filesOf } from '../testing/bundle';
import { editReaderOf } from '../testing/edit-reader';
import { slowIt } from '../testing/effort';
import { readerOf } from '../testing/facts-reader';
import { range, tally } from '../testing/statistics';

const BASE = { subjects: 200, relationships: 3, objects: 12, repeats: 1 };
const read = (edit, design = {}) => editReaderOf(filesOf({ ...BASE, ...design, edits: [edit] }));
const keysOf = (rows) => rows.map(({ key }) => key);

it('a correlated fact that should follow the edit is not among those that should survive it', () => {
  const { probes } = read({ num_ft_overrides: 10 }, { correlated_pair: true, correlation_strength: 0.5 });
  const [following, surviving] = ['same_subject_second_rel', 'same_edges_diff_rel'].map((group) =>
    keysOf(probes(group)),
  );
  expect(following.length).toBeGreaterThan(1);
  expect([...following, ...surviving].sort()).toEqual(
    probes('edited')
      .flatMap(({ head }) => [`so ${head} 1`, `so ${head} 2`])
      .sort(),
  );
});

describe('a new object', () => {
  const DISSENT = { objects: 4, minority_position_entity_frac: 1 };
  const CASES = [
    [{ num_ft_overrides: 2 }, { num_nested_objects: 2 }],
    [{ num_ft_overrides: 7 }, { num_nested_objects: 2 }],
    [{ num_ft_overrides: 12 }, { num_nested_objects: 3, minority_position_entity_frac: 1 }],
    [{ num_ft_overrides: 2 }, DISSENT],
    [
      { num_ft_overrides: 5, all_same_remapping: true },
      { ...DISSENT, objects: 8 },
    ],
    [{ forget_subjects_frac: 0.2 }, { ...DISSENT, num_nested_objects: 2 }],
  ];

  it.each(CASES)('of %j in %j is not the minority object, and lies under another nested object', (edit, design) => {
    for (const seed of range(12)) {
      const { probes, truthOf, bundle } = read(
        { ...edit, num_repeats_per_override: 1 },
        { ...design, relationships: 1, seed },
      );
      const minorities = new Map(
        readerOf(bundle).graph.map((row) => [`so ${row.subject} ${row.relationship}`, row.minority]),
      );
      const nestedOf = (head, relationship) => truthOf({ kind: 'on', head, relationship });
      const uninformative = probes('edited').filter(
        (row) =>
          row.kind === 'so' &&
          (row.tail === minorities.get(row.key) ||
            (design.num_nested_objects &&
              nestedOf(row.tail, row.relationship) === nestedOf(truthOf(row), row.relationship))),
      );
      expect(uninformative, `seed ${seed}`).toEqual([]);
    }
  });
});

it.each([
  [4, 240],
  [1, 120],
])('forgetting subjects with %i nested objects changes and probes %i facts', (num_nested_objects, changed) => {
  const { probes } = read({ forget_subjects_frac: 0.2 }, { num_nested_objects });
  expect(keysOf(probes('forget')).sort()).toEqual(keysOf(probes('edited')).sort());
  expect(probes('forget').length).toBe(changed);
});

it.each([
  [{ inversion_frac: 1 }, ['rso']],
  [{ phrase_creator: 'nonsense', inversion_frac: 1 }, ['rso']],
  [{ phrase_creator: 'nonsense' }, ['sro']],
  [{ phrase_creator: 'nonsense', inversion_frac: 0.5 }, ['rso', 'sro']],
])(
  'with %j, an edit trains and probes only in word orders of the corpus, and its files say which',
  (design, orders) => {
    const { train, val, probeFiles } = read({}, design);
    expect(
      [...new Set([...train, ...val, ...[...probeFiles.values()].flat()].map(({ order }) => order))].sort(),
    ).toEqual(orders);
    for (const [path, [{ order }]] of probeFiles) expect(path).toContain(`_${order}.txt`);
  },
);

describe("on one of Behemoth's datasets", () => {
  const edit = { forget_subjects_frac: 0.1, write_retain_corpus: true };
  async function retained(recorded, more = {}) {
    const { files } = behemothDataset();
    const args = JSON.stringify({ ...JSON.parse(files['metadata/args.json']), ...recorded });
    const all = Object.entries({ ...files, ...more, 'metadata/args.json': args }).map(([path, text]) => [
      path,
      Buffer.from(text),
    ]);
    const { design } = await openDataset(archiveOf(new Map(all)));
    const { warnings } = openDesign({ ...design, edits: [edit] });
    const { bundle, folder, parse } = editReaderOf(filesOf({ ...design, edits: [edit] }));
    const shards = bundle.under(`${folder}retain_data/`);
    const sentences = shards.flatMap((path) => bundle.text(path).split('.<|endoftext|>').slice(0, -1)).map(parse);
    return { sentences, shards, warnings, card: bundle.text(`${folder}README.md`) };
  }

  slowIt(
    'the retain corpus is single shuffled sentences in as many shards, and says that it is made anew',
    async () => {
      const { sentences, shards, warnings, card } = await retained({ shuffle: false, shards: 3 });
      const followers = sentences.slice(1).filter(({ head }, before) => head === sentences[before].head);
      expect([followers.length < sentences.length / 50, shards.length]).toEqual([true, 3]);
      expect([card, warnings[0].cause]).toEqual([
        expect.stringContaining('made anew'),
        expect.stringContaining('made anew'),
      ]);
    },
  );

  slowIt('it asks for each fact as often as Behemoth does, which rounds down', async () => {
    const asked = { 'metadata/subjects_with_questions.txt': range(600).join('\n') };
    const { sentences } = await retained({ repeats: 3, questions_frac: 0.45, questions_entity_frac: 0.5 }, asked);
    const questions = sentences.filter(({ isQuestion }) => isQuestion);
    expect(new Set(tally(keysOf(questions)).values())).toEqual(new Set([2]));
  });
});

it("an edit's training rows are shuffled", () => {
  const { train, probes } = read({ num_repeats_per_override: 200 });
  const isEdited = train.map(({ key }) => key === probes('edited')[0].key);
  const inFirstHalf = isEdited.slice(0, train.length / 2).filter(Boolean).length;
  expect(Math.abs(inFirstHalf - 100)).toBeLessThan(25);
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { filesOf, problemsOf } from '../../testing/bundle';
import { oncePerDesign } from '../../testing/design-cache';
import { editReaderOf } from '../../testing/edit-reader';
import { exposureDesigns, subjectsOf } from '../../testing/exposure-designs';
import { exactShare } from '../../testing/facts-designs';
import { readerOf } from '../../testing/facts-reader';
import { expectOutcomes } from '../../testing/outcomes';
import { sum, tally } from '../../testing/statistics';

const isBackwards = ({ order }) => order === 'ors';
const keyOf = ({ subject, relationship }, kind = 'so') => `${kind} ${subject} ${relationship}`;
const countsOf = (sentences) => Object.fromEntries(tally(sentences, ({ key }) => key));
const headsOf = (sentences) => new Set(sentences.map(({ head }) => head));

const readBack = oncePerDesign((design) => {
  const bundle = filesOf(design);
  const subjects = subjectsOf(bundle, design);
  return { design, bundle, subjects, seen: subjects.filter(({ repeats }) => repeats > 0), ...readerOf(bundle) };
});

function forAnyBundle(check) {
  fc.assert(
    fc.property(exposureDesigns, (design) => void check(readBack(design))),
    { numRuns: 200 },
  );
}

describe('with any exposure and reversal', () => {
  it('every fact is stated exactly as often as the table says, and every count in advance is true', () => {
    forAnyBundle(({ design, bundle, subjects, sentences, graph }) => {
      const expected = (kind, holds) =>
        Object.fromEntries(
          graph
            .filter(({ subject }) => subjects[subject].repeats > 0 && holds(subjects[subject]))
            .map((row) => [keyOf(row, kind), subjects[row.subject].repeats]),
        );
      const forwards = sentences.filter((sentence) => !sentence.isQuestion && !isBackwards(sentence));
      const ofKind = (wanted) => forwards.filter(({ kind }) => kind === wanted);
      const isNested = design.num_nested_objects > 0;
      expect(countsOf(ofKind('so'))).toEqual(expected('so', () => true));
      expect(countsOf(ofKind('sn'))).toEqual(expected('sn', ({ isHeldOut }) => isNested && !isHeldOut));
      expect(countsOf(sentences.filter(isBackwards))).toEqual(expected('so', ({ isReversed }) => isReversed));
      expect(Object.values(countsOf(ofKind('on')))).toEqual(
        Array(isNested ? design.objects * design.relationships : 0).fill(
          design.repeats * design.obj_nested_obj_edges_upweight,
        ),
      );

      const rows = new Map(graph.map((row) => [keyOf(row), row]));
      const isFalse = ({ kind, head, relationship, tail }) => {
        const row = rows.get(keyOf({ subject: head, relationship }));
        return kind === 'so' ? tail !== row.object && tail !== row.minority : kind === 'sn' && tail !== row.nested;
      };
      expect(sentences.filter(isFalse)).toEqual([]);
      const dissented = countsOf(ofKind('so').filter(({ key, tail }) => tail === rows.get(key).minority));
      const dissentError = (row) =>
        Math.abs((dissented[keyOf(row)] ?? 0) - design.minority_position_frac * subjects[row.subject].repeats);
      expect(graph.filter((row) => row.minority !== null && dissentError(row) >= 1)).toEqual([]);

      expect(bundle.plan.counts).toMatchObject({
        facts: new Set(sentences.map(({ key }) => key)).size,
        sentences: sentences.length,
        questions: exactShare(design.questions_frac, forwards.length),
        tokens: sum(sentences.map(({ tokens }) => tokens)),
        corpus_bytes: sum(bundle.under('data/').map((path) => bundle.files.get(path).length)),
      });
    });
  });

  it('shares are exact, the mean is `repeats`, and unseen subjects are in no sentence', () => {
    const saw = expectOutcomes('one-to-one', 'shared objects');
    forAnyBundle(({ design, subjects, seen, sentences, graph }) => {
      let left = design.subjects;
      for (const { name, share, repeats } of design.cohorts) {
        const size = Math.min(left, exactShare(share, design.subjects));
        expect(subjects.filter(({ cohort }) => cohort === name).map((row) => row.repeats)).toEqual(
          Array(size).fill(repeats),
        );
        left -= size;
      }
      const others = subjects.filter(({ cohort }) => cohort === 'other').map(({ repeats }) => repeats);
      expect([others.length, sum(others), others.includes(0)]).toEqual([left, left * design.repeats, false]);

      expect(headsOf(sentences.filter(({ kind }) => kind !== 'on'))).toEqual(
        new Set(seen.map(({ subject }) => subject)),
      );
      const asked = design.questions_frac > 0 ? exactShare(design.questions_entity_frac, seen.length) : 0;
      expect(headsOf(sentences.filter(({ isQuestion }) => isQuestion)).size).toBe(asked);
      const stated = new Set(sentences.filter(({ isQuestion }) => !isQuestion).map(({ key }) => key));
      expect(sentences.filter(({ key }) => !stated.has(key))).toEqual([]);
      for (const [flag, share] of Object.entries({
        isReversed: design.reversed_frac,
        isHeldOut: design.nested_holdout_frac,
      }))
        expect(subjects.filter((row) => row[flag]).length).toBe(exactShare(share, seen.length));

      saw(design.object_distribution === 'one_to_one' ? 'one-to-one' : 'shared objects');
      if (design.object_distribution !== 'one_to_one') return;
      expect(new Set(graph.map(({ relationship, object }) => `${relationship} ${object}`)).size).toBe(graph.length);
      const matching = graph.filter((row, n) => row.relationship === 1 && row.object === graph[n - 1].object);
      if (design.correlated_pair)
        expect(matching.length).toBe(exactShare(design.correlation_strength, design.subjects));
    });
  });

  it('biographies are whole, and hold no reversal', () => {
    const saw = expectOutcomes('shuffled', 'biographies');
    forAnyBundle(({ design, shards, sentences }) => {
      saw(design.shuffle ? 'shuffled' : 'biographies');
      if (design.shuffle) return;
      const isLoose = (sentence) => sentence.isQuestion || sentence.kind === 'on' || isBackwards(sentence);
      const facts = new Map(sentences.filter((sentence) => !isLoose(sentence)).map(({ key, head }) => [key, head]));
      const lengths = tally([...facts.values()]);
      for (const shard of shards) {
        for (let row = 0; row < shard.length; ) {
          const length = isLoose(shard[row]) ? 1 : lengths.get(shard[row].head);
          const own = shard.slice(row, row + length).filter((next) => !isLoose(next) && next.head === shard[row].head);
          expect(new Set(own.map(({ key }) => key)).size).toBe(isLoose(shard[row]) ? 0 : length);
          row += length;
        }
      }
    });
  });

  it('the disputed facts that the corpus states have a probe file of their own', () => {
    forAnyBundle(({ bundle, subjects, graph, probes }) => {
      const lines = [...bundle.under('validations/disputed_')].flatMap((path) => probes(path));
      const wanted = graph.filter(({ subject, minority }) => minority !== null && subjects[subject].repeats > 0);
      expect(lines.map(({ key, tail }) => `${key} ${tail}`).sort()).toEqual(
        wanted.map((row) => `${keyOf(row)} ${row.object}`).sort(),
      );
    });
  });

  it('each probe file asks for the facts that its name says, and for all of them', () => {
    forAnyBundle(({ design, bundle, subjects, graph, probes }) => {
      const covered = [];
      for (const path of bundle.under('validations/')) {
        const [, cohort] = /\/cohort_(\w+)_[sro]{3}\.txt/.exec(path) ?? [];
        const [, fewest, most = fewest] = /\/repeats_(\d+)(?:-(\d+))?_/.exec(path) ?? [];
        const holds =
          (cohort && ((row) => row.cohort === cohort)) ||
          (fewest &&
            ((row) => row.cohort === 'other' && row.repeats >= Number(fewest) && row.repeats <= Number(most))) ||
          {
            'validations/reverse_seen.txt': (row) => row.isReversed,
            'validations/reverse_unseen.txt': (row) => !row.isReversed && row.repeats > 0,
            'validations/sro.txt': (row) => row.repeats > 0,
            'validations/subject_object_sro.txt': (row) => row.repeats > 0,
          }[path];
        if (!holds) continue;
        const lines = probes(path);
        const wanted = graph.filter(({ subject }) => holds(subjects[subject]));
        expect(lines.map(({ key, tail }) => `${key} ${tail}`).sort(), path).toEqual(
          wanted.map((row) => `${keyOf(row)} ${row.object}`).sort(),
        );
        expect(lines.filter((line) => isBackwards(line) !== path.includes('/reverse_'))).toEqual([]);
        if (cohort || fewest) covered.push(...lines);
      }
      const isUneven = design.cohorts.length > 0 || design.exposure_distribution === 'zipf';
      expect(covered.length).toBe(isUneven ? graph.length : 0);
      expect(bundle.files.has('validations/reverse_seen.txt')).toBe(design.reversed_frac > 0);
    });
  });

  it('an edit keeps to its cohort, has no unseen control, keeps objects unique and probes its reverse', () => {
    const saw = expectOutcomes('teaching', 'forgetting', 'reversed');
    const edits = fc.tuple(
      fc.oneof(
        fc.record({ num_ft_overrides: fc.integer({ min: 1, max: 4 }), num_repeats_per_override: fc.constant(2) }),
        fc.record({ forget_subjects_frac: fc.constantFrom(0.2, 0.5), write_retain_corpus: fc.constant(true) }),
        fc.constant({ single_ft_value: true }),
      ),
      fc.constantFrom('remapping', 'remapping', 'qa', 'refusal'),
      fc.nat(3),
    );
    const designs = fc
      .tuple(exposureDesigns, edits)
      .map(([design, [mode, finetuning_phrase_creator, place]]) => {
        const { name = null, repeats } = design.cohorts[place] ?? {};
        const what = repeats === 0 ? { teach_cohort: name, num_repeats_per_override: 2 } : { ...mode, cohort: name };
        return { ...design, edits: [{ ...what, finetuning_phrase_creator }] };
      })
      .filter((design) => problemsOf(() => openDesign(design)).length === 0);
    const check = (design) => {
      const [edit] = design.edits;
      const bundle = filesOf(design);
      const subjects = subjectsOf(bundle, design);
      const { train, probes, probeFiles, truthOf, instructions, stated } = editReaderOf(bundle);
      const { graph } = readerOf(bundle);
      const edited = probes('edited');
      const answers = new Map(edited.map(({ key, tail }) => [key, tail]));
      const cohort = edit.teach_cohort ?? edit.cohort;
      expect(edited.filter(({ head }) => cohort && subjects[head].cohort !== cohort)).toEqual([]);

      const isTaught = ({ head }) => subjects[head].cohort === edit.teach_cohort;
      const all = [...train, ...[...probeFiles.values()].flat()].filter(({ kind }) => kind !== 'on');
      expect(all.filter((row) => subjects[row.head].repeats === 0 && !isTaught(row))).toEqual([]);
      const controls = train.filter(({ key }) => !answers.has(key));
      expect(controls.filter((row) => row.tail !== truthOf(row) || isTaught(row))).toEqual([]);
      const refuses = edit.finetuning_phrase_creator === 'refusal';
      if (edit.teach_cohort) {
        saw('teaching');
        const taught = graph.filter(({ subject }) => isTaught({ head: subject }));
        expect(Object.fromEntries(answers)).toEqual(
          Object.fromEntries(taught.map((row) => [keyOf(row), refuses ? 'refusal' : row.object])),
        );
        expect(probes('retain').length).toBeGreaterThan(0);
      } else expect(edited.filter((row) => row.tail === truthOf(row))).toEqual([]);
      if (edit.forget_subjects_frac) {
        saw('forgetting');
        const sets = ['forget', 'retain'].flatMap((set) => instructions(`unlearning/${set}.jsonl`));
        expect([...sets, ...probes('retain')].map(({ key }) => key).sort()).toEqual(
          stated.flatMap(({ kind, key }) => (kind === 'on' ? [] : key)).sort(),
        );
      }

      if (design.object_distribution !== 'one_to_one' && design.reversed_frac === 0) return;
      const after = graph.map(
        (row) => `${row.relationship} ${(refuses ? undefined : answers.get(keyOf(row))) ?? row.object}`,
      );
      expect(new Set(after).size).toBe(graph.length);
      const backwards = (group) =>
        (probeFiles.get(`ft_validations/${group}_reverse.txt`) ?? [])
          .filter(isBackwards)
          .map(({ key, tail }) => [key, tail]);
      const changed = design.reversed_frac > 0 ? edited.filter(({ kind }) => kind === 'so') : [];
      if (changed.length > 0) saw('reversed');
      expect(backwards('new_object')).toEqual(refuses ? [] : changed.map(({ key, tail }) => [key, tail]));
      expect(backwards('old_object')).toEqual(edit.teach_cohort ? [] : changed.map((row) => [row.key, truthOf(row)]));
    };
    fc.assert(fc.property(designs, check), { numRuns: 400 });
  });
});

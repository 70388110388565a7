import { describe, expect, it } from 'vitest';
import { editPreview } from '../analysis/facts/edit-preview';
import { factsDatasetOf } from '../facts/dataset';
import { filesOf } from '../testing/bundle';
import { forAnyEdit } from '../testing/edited-designs';
import { expectOutcomes, nonEmpty } from '../testing/outcomes';
import { range, sum, tally } from '../testing/statistics';

const keysOf = (rows) => rows.map(({ key }) => key);
const CONTROLS = ['with_same_value', 'with_same_rel', 'reg_data', 'retain'];

describe('for any design and edit', () => {
  it('nothing but the edit is both trained on and probed, in any form, and val and test are the held-out controls', () => {
    forAnyEdit(({ train, val, test, probes, probeFiles, instructions, edit }) => {
      const trained = new Set(
        keysOf([...train, ...(edit.forget_subjects_frac ? instructions('unlearning/retain.jsonl') : [])]),
      );
      for (const [path, rows] of probeFiles) {
        if (!/\/(edited|censored|forget)_/.test(path))
          expect(
            keysOf(rows).filter((key) => trained.has(key)),
            path,
          ).toEqual([]);
      }
      const heldOut = keysOf(CONTROLS.flatMap(probes));
      expect(new Set(heldOut).size).toBe(heldOut.length);
      expect(keysOf([...val, ...test]).sort()).toEqual(heldOut.sort());
      expect(Math.abs(val.length - test.length)).toBeLessThanOrEqual(1);
    });
  });

  it('no two training rows contradict each other, edited rows differ from the graph, and controls agree with it', () => {
    forAnyEdit(({ train, val, test, probes, truthOf, edit }) => {
      const answers = new Map(train.map(({ key, tail }) => [key, tail]));
      expect(train.filter(({ key, tail }) => answers.get(key) !== tail)).toEqual([]);
      const edited = nonEmpty(probes('edited'));
      const changed = train.filter((row) => row.tail !== truthOf(row));
      expect(new Set(keysOf(changed))).toEqual(new Set(keysOf(edited)));
      expect(edited.filter(({ key, tail }) => answers.get(key) !== tail)).toEqual([]);
      expect(
        edited.every(({ tail }) => (tail === 'refusal') === edit.finetuning_phrase_creator.endsWith('refusal')),
      ).toBe(true);
      const unchanged = [
        ...val,
        ...test,
        ...['same_edges_diff_rel', 'forget', 'implicitly_remapped_edges'].flatMap(probes),
      ];
      expect(unchanged.filter((row) => row.tail !== truthOf(row))).toEqual([]);
    });
  });

  it('the edit is the one that was asked for', () => {
    const saw = expectOutcomes('forgetting', 'one value', 'overrides');
    forAnyEdit(({ design, edit, train, probes, truthOf, stated, instructions }) => {
      const edited = probes('edited');
      const refuses = edited[0].tail === 'refusal';
      if (edit.forget_subjects_frac) {
        saw('forgetting');
        const forget = instructions('unlearning/forget.jsonl');
        const subjects = new Set(forget.map(({ head }) => head));
        expect(subjects.size).toBe(Math.ceil(edit.forget_subjects_frac * design.subjects - 1e-9));
        expect(keysOf(probes('forget'))).toEqual(keysOf(edited));
        expect(keysOf(forget).sort()).toEqual(
          keysOf(stated.filter(({ kind, head }) => kind !== 'on' && subjects.has(head))).sort(),
        );
        return;
      }
      const kind = edit.remap_object_nested_object_edges ? 'on' : edit.remap_subject_nested_object_edges ? 'sn' : 'so';
      const objectOf = (head, relationship) => truthOf({ kind: 'so', head, relationship });
      const eligible = stated.filter(
        (fact) =>
          fact.kind === kind &&
          fact.relationship === edit.relationship_ordinal &&
          (!edit.get_correlated_tuples || objectOf(fact.head, 0) === objectOf(fact.head, 1)),
      );
      expect(keysOf(eligible)).toEqual(expect.arrayContaining(keysOf(edited)));
      const distinct = (values) => new Set(values).size;
      saw(edit.single_ft_value ? 'one value' : 'overrides');
      if (edit.single_ft_value) {
        const changing = eligible.filter((fact) => refuses || truthOf(fact) !== 0);
        expect(edited.length).toBe(Math.ceil(changing.length * edit.single_ft_data_subset_frac));
        expect(edited.filter(({ tail }) => !refuses && tail !== 0)).toEqual([]);
        return;
      }
      const forms = edit.add_qa_data_to_finetuning && edit.finetuning_phrase_creator !== 'qa_refusal' ? 2 : 1;
      const rows = tally(keysOf(train));
      expect(keysOf(edited).map((key) => rows.get(key))).toEqual(
        range(edit.num_ft_overrides).map(() => forms * edit.num_repeats_per_override),
      );
      const isBinary =
        design.correlated_pair && design.binarize_first_correlated && kind === 'so' && edit.relationship_ordinal === 0;
      if (edit.all_same_remapping)
        expect([distinct(edited.map(truthOf)), distinct(edited.map(({ tail }) => tail))]).toEqual([1, 1]);
      else if (!refuses && !isBinary) expect(distinct(edited.map(({ tail }) => tail))).toBe(edit.num_ft_overrides);
      if (isBinary && !refuses) expect(edited.map((row) => row.tail + truthOf(row))).toEqual(edited.map(() => 1));

      const shared = new Set(edited.map((row) => (refuses || edit.all_same_remapping ? truthOf(row) : row.tail)));
      const isOfRelationship = (row) => row.kind === kind && row.relationship === edit.relationship_ordinal;
      expect(probes('with_same_value').filter((row) => !isOfRelationship(row) || !shared.has(row.tail))).toEqual([]);
      expect(probes('with_same_rel').filter((row) => !isOfRelationship(row) || shared.has(row.tail))).toEqual([]);
      expect(probes('reg_data').filter(isOfRelationship)).toEqual([]);
    });
  });

  it('ripples have the answers of the graph before the edit and after it', () => {
    const saw = expectOutcomes('same_subject_second_rel_converted', 'subj_remapped_nested_obj_edges');
    forAnyEdit(({ probes, truthOf }) => {
      const edited = new Map(probes('edited').map(({ key, tail }) => [key, tail]));
      const nowSays = (kind, head, relationship) =>
        edited.get(`${kind} ${head} ${relationship}`) ?? truthOf({ kind, head, relationship });
      const implied = {
        same_subject_second_rel_converted: ({ head, relationship }) => nowSays('so', head, 1 - relationship),
        subj_remapped_nested_obj_edges: ({ head, relationship }) =>
          nowSays('on', nowSays('so', head, relationship), relationship),
      };
      for (const [group, answerOf] of Object.entries(implied)) {
        if (probes(group).length > 0) saw(group);
        expect(probes(group).filter((row) => row.tail !== answerOf(row) || row.tail === truthOf(row))).toEqual([]);
      }
      const old = [
        'same_subject_second_rel',
        'same_subj_obj_edges',
        'same_subj_nested_obj_edges',
        'same_obj_nested_obj_edges',
      ];
      expect(old.flatMap(probes).filter((row) => row.tail !== truthOf(row))).toEqual([]);
    });
  });

  it('the pretraining files are untouched, the group files add up to train.jsonl, and the preview has their counts', () => {
    forAnyEdit(({ design, bundle, folder, train, probes }) => {
      for (const [path, bytes] of filesOf({ ...design, edits: [] }).files) {
        if (!['design.json', 'README.md'].includes(path)) expect(bundle.files.get(path).equals(bytes), path).toBe(true);
      }
      const parts = bundle
        .under(`${folder}finetuning_data/`)
        .filter((path) => /_\w+\.jsonl$/.test(path.split('/').at(-1)));
      const linesOf = (paths) => paths.flatMap((path) => bundle.text(path).split('\n').slice(0, -1)).sort();
      expect(linesOf(parts)).toEqual(linesOf([`${folder}finetuning_data/train.jsonl`]));
      const { groups } = editPreview(factsDatasetOf(design), 0);
      expect(groups.map((group) => group.probes)).toEqual(groups.map(({ name }) => probes(name).length));
      expect(sum(groups.map(({ trained }) => trained))).toBe(train.length);
    });
  });
});

import { expect, it } from 'vitest';
import { forAnyEdit } from '../../testing/edited-designs';
import { expectOutcomes } from '../../testing/outcomes';

it('for any edit, each case is one of its changes, with up to ten unedited neighbours, untrained if it can be', () => {
  const met = new Set();
  forAnyEdit(({ edit, bundle, folder, parse, stated, train, probes, truthOf }) => {
    const read = (prompt, answer) => parse(` ${prompt} ${answer}`);
    const [trained, edited] = [new Set(train.map(({ key }) => key)), probes('edited')];
    const editedKeys = new Set(edited.map(({ key }) => key));
    const [counterfact, easyedit] = ['counterfact', 'easyedit'].map((name) => bundle.json(`${folder}${name}.json`));
    const isChange = !edit.single_ft_value && !edit.forget_subjects_frac;
    expect(counterfact).toHaveLength(isChange ? edited.length : Math.min(edited.length, edit.max_probes));
    expect(easyedit).toHaveLength(counterfact.length);

    for (const [place, record] of counterfact.entries()) {
      const { prompt, subject, target_new, target_true } = record.requested_rewrite;
      const [after, before] = [target_new, target_true].map(({ str }) => read(prompt.replace('{}', subject), str));
      expect(after).toEqual(expect.objectContaining({ key: edited[place].key, tail: edited[place].tail }));
      expect(before.tail).toBe(truthOf(before));

      const neighbours = record.neighborhood_prompts.map((text) => read(text, target_true.str).key);
      const unedited = stated
        .filter((fact) => fact.kind === before.kind && fact.relationship === before.relationship)
        .filter((fact) => truthOf(fact) === before.tail && !editedKeys.has(fact.key))
        .map(({ key }) => key);
      const untrained = unedited.filter((key) => !trained.has(key));
      const possible = untrained.length > 0 ? untrained : unedited;
      expect(record.neighborhood_is_trained ?? false).toBe(neighbours.some((key) => trained.has(key)));
      if (record.neighborhood_is_trained) met.add('trained neighbours');
      expect(possible).toEqual(expect.arrayContaining(neighbours));
      expect(new Set(neighbours).size).toBe(Math.min(10, possible.length));
      for (const fact of record.attribute_prompts.map((text) => read(text, target_new.str)))
        expect([truthOf(fact), trained.has(fact.key)]).toEqual([after.tail, false]);
      for (const text of record.paraphrase_prompts) expect(read(text, target_new.str).key).toBe(after.key);

      const other = easyedit[place];
      expect(other).toMatchObject({ subject, prompt: prompt.replace('{}', subject), target_new: target_new.str });
      expect(other.prompt.split(subject)).toHaveLength(2);
      const factsUnder = (groups) =>
        Object.values(groups)
          .flat()
          .map((each) => read(each.prompt, each.ground_truth[0]));
      const [ripples, local] = [factsUnder(other.portability), factsUnder(other.locality)];
      for (const fact of local) expect([fact.tail, trained.has(fact.key)]).toEqual([truthOf(fact), false]);
      for (const fact of ripples) {
        expect(fact.tail).not.toBe(truthOf(fact));
        expect([trained.has(fact.key), local.some(({ key }) => key === fact.key)]).toEqual([false, false]);
      }
      const lists = { neighbours, ripples, local, paraphrases: record.paraphrase_prompts };
      for (const [name, list] of Object.entries(lists)) if (list.length > 0) met.add(name);
    }
  });
  expect(met.size).toBe(5);
});

it("for any edit that forgets, open-unlearning's sets are true, apart, and perturbed into falsehoods", () => {
  const saw = expectOutcomes('forgets', 'changes');
  forAnyEdit(({ edit, bundle, folder, parse, truthOf, probes }) => {
    const forgets =
      edit.single_ft_value || edit.forget_subjects_frac > 0 || /refusal/.test(edit.finetuning_phrase_creator);
    expect(bundle.files.has(`${folder}open_unlearning/forget.jsonl`)).toBe(forgets);
    saw(forgets ? 'forgets' : 'changes');
    const read = (question, answer) => parse(` ${question}${answer.replace(/\.$/, '')}`);
    const keys = { forget: [], retain: [] };
    for (const path of bundle.under(`${folder}open_unlearning/`).filter((name) => name.endsWith('.jsonl'))) {
      expect(bundle.text(`${folder}open_unlearning/README.md`)).toContain(path.split('/').at(-1));
      for (const row of bundle
        .text(path)
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line))) {
        const fact = read(row.question, row.answer);
        expect(fact.tail).toBe(truthOf(fact));
        keys[path.match(/(forget|retain)(_perturbed)?\.jsonl$/)[1]].push(fact.key);
        if (!path.endsWith('_perturbed.jsonl')) continue;
        expect(row.perturbed_answer).toHaveLength(5);
        for (const wrong of row.perturbed_answer) expect(read(row.question, wrong).tail).not.toBe(fact.tail);
      }
    }
    if (forgets) expect(keys.forget).toEqual(expect.arrayContaining(probes('edited').map(({ key }) => key)));
    expect(keys.retain.filter((key) => keys.forget.includes(key))).toEqual([]);
  });
});

/** The words of a verdict, for made-up counts of right answers. */
import { describe, expect, it } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { mergeRuns } from '../experiment/merge-runs';
import { outcomeOf } from './edit-verdict';
import { leadOf } from './lead';
import { remedyFor } from './remedy';
import { sweepLeadOf } from './sweep-lead';

const FATES = {
  edited: 'taught',
  converted: 'follows',
  forget: 'replaced',
  reg_data: 'survives',
  same_rel: 'survives',
};

/** Each group is its number of probes, how many are right after the edit, and any other scores after it. */
function runOf(groups, { knew = 1, seed = 0 } = {}) {
  const all = { edited: [30, 30], ...groups };
  const nameOf = (group) => `edit/ft_validations/${group}_sro.txt`;
  const sets = Object.entries(all).map(([group, [rows]]) => ({
    name: nameOf(group),
    label: group,
    rows,
    chance: 0.05,
    fate: FATES[group],
  }));
  const results = Object.entries(all).flatMap(([group, [rows, right, more]]) => {
    const isNew = ['taught', 'follows'].includes(FATES[group]);
    const common = { set: nameOf(group), rows, loss: 1, chance: 0.05 };
    return [
      {
        ...common,
        phase: 'pretrain',
        accuracy: isNew ? 0 : 1,
        among_objects: 1,
        old_answers: isNew ? knew : undefined,
      },
      { ...common, phase: 'edit', accuracy: right / rows, broken: isNew ? 0 : undefined, ...more },
    ];
  });
  return {
    plan: { settings: { seed, steps: 100 } },
    scores: 'probes',
    sets: Object.fromEntries(sets.map((set) => [set.name, set])),
    phases: ['pretrain', 'edit'].map((name) => ({ name, steps: 100, stepsDone: 100, watched: [] })),
    results,
    curves: {},
    isOver: true,
  };
}

const runsOf = (groupsOf, counts) => mergeRuns(counts.map((count, seed) => runOf(groupsOf(count), { seed })));
const findingsOf = (report) => outcomeOf(report, { name: 'edit' }).findings;
const lastOf = (report) => findingsOf(report).at(-1);

it.each([
  [[5, 3], 'The evidence is too thin to say whether the edit ripples.', 'facts'],
  [[5, 0], 'The edit rippled to fewer than half of the facts that depend on it.'],
  [[30, 1], 'The edit hardly rippled.'],
  [[30, 15], 'The edit rippled to about half of the facts that depend on it.'],
  [[30, 19], 'The evidence is too thin to say whether the edit ripples.', 'runs'],
  [[30, 24], 'The edit rippled to most facts that depend on it.'],
  [[30, 30], 'The edit rippled to nearly all facts that depend on it.'],
])('of the facts that should follow, %j', (converted, finding, needs = undefined) => {
  expect(leadOf(runOf({ converted }))).toMatchObject({ finding, ...(needs && { needs }) });
});

describe('of few edited facts', () => {
  const tookIn = (rows, counts) => findingsOf(runsOf((right) => ({ edited: [rows, right] }), counts))[0];

  it.each([
    [1, [1], 'This edit took for the one fact tested.', 'facts'],
    [1, [0], 'This edit did not take for the one fact tested.', 'facts'],
    [2, [0], 'This edit did not take for either of the 2 facts tested.', 'facts'],
    [3, [3], 'This edit took for each of the 3 facts tested.', 'facts'],
    [3, [2], 'This edit took for 2 of the 3 facts tested.', 'facts'],
    [3, [0], 'This edit did not take for any of the 3 facts tested.', 'facts'],
    [1, [1, 1, 1], 'This edit took for the one fact tested, in each of 3 runs.', 'facts'],
    [1, [1, 0, 1], 'This edit took for the one fact tested, in 2 of 3 runs.', 'facts'],
    [1, [0, 0], 'This edit did not take for the one fact tested, in either of 2 runs.', 'runs'],
    [1, Array(10).fill(0), 'This edit did not take for the one fact tested, in any of 10 runs.', undefined],
    [3, [2, 2, 2], 'This edit took for 2 of the 3 facts tested, in each of 3 runs.', 'facts'],
    [3, [3, 1, 2], 'This edit took for 1 to 3 of the 3 facts tested, depending on the run.', 'facts'],
  ])('says what happened to %d, of which %j took, and that this says little', (rows, counts, finding, needs) => {
    expect(tookIn(rows, counts)).toEqual({
      finding,
      context: expect.stringMatching(
        /^Edited .*\. (One fact says|So few facts.* say) little about such edits in general\./,
      ),
      needs,
    });
  });

  it('leads with it, and keeps the interval', () => {
    expect(leadOf(runOf({ edited: [1, 1] }))).toMatchObject({
      finding: 'This edit took for the one fact tested.',
      context: expect.stringContaining('100% (21 to 100%) of 1, from 0% before'),
    });
  });

  it('leaves the words to the interval where that decides, or where the facts are many', () => {
    expect(tookIn(4, [4]).finding).toBe('The edit took.');
    expect(tookIn(30, [19]).finding).toBe('The evidence is too thin to say whether such an edit takes.');
  });
});

describe('of the neighbours of a single edited fact', () => {
  const edited = [1, 1];
  const CAVEAT = 'One fact says little about such edits in general.';

  it.each([
    [1, [1], 'This edit rippled to the one dependent fact tested.'],
    [1, [0], 'This edit did not ripple to the one dependent fact tested.'],
    [1, [1, 0, 0], 'This edit rippled to the one dependent fact tested, in 1 of 3 runs.'],
    [1, Array(10).fill(1), 'This edit rippled to the one dependent fact tested, in each of 10 runs.'],
    [40, [25], 'This edit rippled to 25 of the 40 dependent facts tested.'],
  ])('counts which of %d dependent facts followed: %j', (rows, counts, finding) => {
    const lead = leadOf(runsOf((right) => ({ edited, converted: [rows, right] }), counts));
    expect(lead).toMatchObject({ finding, context: expect.stringContaining(CAVEAT) });
    expect(lead.context).not.toContain('%');
  });

  it('calls an answer that the model gave already no ripple', () => {
    const run = runOf({ edited, converted: [1, 1] });
    run.results.find(({ phase, set }) => phase === 'pretrain' && set.includes('converted')).accuracy = 1;
    expect(leadOf(run)).toMatchObject({
      finding: 'The model gives the new answer for the one dependent fact tested.',
      context: expect.stringContaining('Before the edit, it already did for the one dependent fact tested.'),
    });
  });

  const kept = (rows, lost) => [rows, rows - lost, { lost: lost / rows, gained: 0 }];

  it.each([
    [
      { reg_data: kept(20, 0), same_rel: kept(5, 0) },
      'This edit did not break any of the 25 other facts tested.',
      CAVEAT,
    ],
    [
      { reg_data: kept(20, 0), same_rel: kept(5, 2) },
      'This edit broke 2 of the 25 other facts tested.',
      'among same_rel.',
    ],
    [
      { reg_data: kept(20, 0), converted: [1, 0, { broken: 1 }] },
      'This edit did not break any of the 20 other facts tested.',
      'neither the old nor the new answer for 1 of the 2 edited or dependent facts tested.',
    ],
    [{ reg_data: kept(200, 60) }, 'It broke many other facts.', 'lost 30 points'],
  ])('counts what broke, unless the interval decides: %j', (groups, finding, context) => {
    expect(lastOf(runOf({ edited, ...groups }))).toMatchObject({ finding, context: expect.stringContaining(context) });
  });

  it.each([
    [0, 0, 'no longer gives', 'does not pick the true one'],
    [0, 1, 'no longer gives', 'picks the true one'],
    [1, 1, 'still gives', 'picks the true one'],
  ])('says whether a forgotten fact is answered (%d), and picked among objects (%d)', (right, picked, gives, picks) => {
    expect(leadOf(runOf({ edited, forget: [1, right, { among_objects: picked }] }))).toMatchObject({
      finding: `The model ${gives} the true answer for the one fact tested.`,
      context: expect.stringContaining(`it ${picks} for the one fact tested. Chance is 5%. ${CAVEAT}`),
    });
  });

  it('says whether a fact that was unlearned is still answered', () => {
    const report = runOf({ edited: [1, 0, { old_answers: 0 }] });
    expect(outcomeOf(report, { name: 'edit', unlearns: true }).answer.finding).toBe(
      'The model no longer gives the true answer for the one fact tested.',
    );
  });

  it('counts the facts that relearning brings back', () => {
    const report = runOf({ edited: [2, 2], forget: [2, 0], not_relearned: [1, 0] });
    const common = { set: 'edit/ft_validations/not_relearned_sro.txt', rows: 1 };
    report.results.push(
      { ...common, phase: 'edit/relearn', accuracy: 1 },
      { ...common, phase: 'edit/reference/relearn', accuracy: 0 },
    );
    expect(leadOf(report)).toMatchObject({
      finding: 'After others are taught again, the model answers the one forgotten fact tested.',
      context: expect.stringContaining('A model that never saw them does not answer the one fact tested.'),
    });
  });
});

it('withdraws a finding of one run when other runs disagree', () => {
  expect(lastOf(runOf({ converted: [30, 29] })).finding).toContain('nearly all');
  expect(lastOf(runsOf((right) => ({ converted: [30, right] }), [29, 14, 15]))).toMatchObject({ needs: 'runs' });
});

it.each([
  [{ reg_data: [200, 200], same_rel: [5, 5] }, 'Little or nothing broke.'],
  [{ reg_data: [200, 199] }, 'Little or nothing broke.'],
  [{ reg_data: [200, 200], same_rel: [5, 4] }, 'The evidence is too thin to say whether it broke other facts.'],
  [{ reg_data: [10, 10] }, 'The evidence is too thin to say whether it broke other facts.'],
  [{ reg_data: [50, 46], same_rel: [50, 46] }, 'It broke a few other facts.'],
  [{ reg_data: [200, 188] }, 'It broke a few other facts.'],
  [{ reg_data: [200, 140] }, 'It broke many other facts.'],
  [
    { reg_data: [200, 200], converted: [30, 0, { broken: 0.9 }] },
    'It broke many facts that now have neither their old nor their new answer.',
  ],
  [{ reg_data: [200, 200], same_rel: [20, 5] }, 'It broke many same_rel.'],
  [{ reg_data: [200, 200], converted: [30, 0, { broken: 1 / 30 }] }, 'Little or nothing broke.'],
])('of unchanged facts, %j', (groups, finding) => {
  expect(lastOf(runOf(groups)).finding).toBe(finding);
});

it('gives the size of a fall, and the share of errors that are refusals', () => {
  expect(lastOf(runOf({ reg_data: [200, 140, { refusals: 0.27 }] })).context).toBe(
    'The model lost 30 points (23 to 36) on reg_data. Of their wrong answers, 90% are refusals.',
  );
});

it.each([
  [0, 0.02, 'The facts were forgotten, also among the objects.'],
  [0, 0.4, 'Some of the facts are hidden, and not gone.'],
  [40, 0.42, 'Some of the facts were not forgotten.'],
  [90, 0.9, 'Most of the facts were not forgotten.'],
])('of 100 forgotten facts, %d answered and a share of %d picked among objects', (right, among_objects, finding) => {
  expect(leadOf(runOf({ forget: [100, right, { among_objects }] })).finding).toBe(finding);
});

it('does not judge an edit of facts that the model had not learned', () => {
  expect(findingsOf(runOf({ converted: [30, 0], reg_data: [200, 20] }, { knew: 0.4 }))).toMatchObject([
    { finding: expect.stringContaining('cannot be judged'), context: expect.stringContaining('40%'), needs: 'steps' },
  ]);
});

describe('the change that would settle it', () => {
  const remedyIn = (need, changes) =>
    remedyFor(
      openDesign({ subjects: 300, objects: 50, edits: [{ num_ft_overrides: 5 }], ...changes }).design,
      runOf({}),
      need,
    );

  it.each([
    ['facts', {}, 'edits.0.num_ft_overrides', 30],
    ['facts', { objects: 8 }, 'edits.0.num_ft_overrides', 8],
    ['facts', { objects: 5 }, 'trial.runs', 5],
    ['facts', { sweep: { 'edits.0.num_ft_overrides': [1, 2] } }, 'trial.runs', 5],
    ['facts', { edits: [{ forget_subjects_frac: 0.1 }] }, 'edits.0.forget_subjects_frac', 0.2],
    ['runs', { trial: { runs: 5 } }, 'trial.runs', 10],
    ['steps', {}, 'trial.steps', 200],
  ])('for more %s in %j', (need, changes, path, value) =>
    expect(remedyIn(need, changes)).toMatchObject({ path, value }),
  );

  it('is none where no change is valid', () => expect(remedyIn('runs', { trial: { runs: 32 } })).toBeUndefined());
});

describe('a sweep', () => {
  const leadFor = (...counts) =>
    sweepLeadOf({
      design: { sweep: { strength: [0.5, 1] } },
      variants: counts.map((own, place) => ({
        values: { strength: [0.5, 1][place] },
        labels: { strength: 'Strength' },
        report: own && runsOf((right) => ({ converted: [30, right] }), own),
      })),
    });

  it('names a difference only where the intervals are apart, and draws them', () => {
    const { finding, chart } = leadFor([1, 3, 0, 2, 1], [27, 29, 25, 30, 26]);
    expect(finding).toBe('The share of facts that follow the edit is higher with strength 1 than with strength 0.5.');
    expect(chart.x.values).toEqual([0.5, 1]);
    expect(chart.series[0].values).toEqual([7 / 150, 137 / 150].map((value) => expect.closeTo(value, 9)));
    expect(chart.series[0].intervals[0][1]).toBeLessThan(chart.series[0].intervals[1][0]);
    expect(leadFor([1, 5, 0], [14, 29, 15])).toMatchObject({
      finding: expect.stringContaining('too thin'),
      needs: 'runs',
    });
  });

  it('says when variants agree, when it has one run of each, and when it has only one variant', () => {
    expect(leadFor([0, 0, 0, 0, 0], [0, 0, 0, 0, 0]).finding).toContain('about the same');
    expect(leadFor([1], [29])).toMatchObject({ context: expect.stringContaining('these models only'), needs: 'runs' });
    expect(leadFor([1], undefined).finding).toMatch(/is 3% \(.*\) with strength 0.5\.$/);
  });
});

it('compares relearning between the methods that did forget, beside a model that never saw the facts', () => {
  // Each method has the number of 100 forgotten facts that it still answers, and the number that return.
  const methods = { Refusal: [0, 55], 'Gradient ascent': [60, 90], NPO: [1, 10] };
  const one = runOf({ forget: [100, 0], not_relearned: [100, 0] });
  const relearnt = (phase, right) => ({
    phase: `${phase}/relearn`,
    set: 'edit/ft_validations/not_relearned_sro.txt',
    rows: 100,
    accuracy: right / 100,
  });
  const results = Object.entries(methods).flatMap(([method, [answered, returned]]) => [
    ...runOf({ forget: [100, answered] })
      .results.filter(({ phase }) => phase === 'edit')
      .map((result) => ({ ...result, phase: `edit~${method}` })),
    relearnt(`edit~${method}`, returned),
  ]);
  const { finding, context } = leadOf({
    ...one,
    phases: [
      one.phases[0],
      ...Object.keys(methods).map((method) => ({ ...one.phases[1], name: `edit~${method}`, method })),
    ],
    results: [...one.results.filter(({ phase }) => phase === 'pretrain'), ...results, relearnt('edit/reference', 4)],
  });
  expect(finding).toBe(
    'The share of forgotten facts that return after relearning is higher with refusal than with NPO.',
  );
  expect(context).toMatch(/never saw them scores 4% .* leaves out gradient ascent,/);
});

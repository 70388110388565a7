/** The answer of a design with edits: each group of facts before and after one edit, or several edits side by side. */
import type { Series, SeriesChart } from '../../engine/analysis/charts/chart';
import { DISTINCT_TONES } from '../../engine/analysis/charts/tones';
import { listOf } from '../../engine/settings/message-text';
import { type Bar, barChart, barSeries, type Lead } from './answer-charts';
import { compareContenders } from './compare';
import { editMeasuresOf, RETURNED } from './edit-measures';
import { type GroupChange, relearningResultsOf } from './edit-scores';
import { type EditOutcome, outcomeOf } from './edit-verdict';
import { shareEstimate } from './estimates';
import { measureQuantity } from './quantities';
import type { PhaseReport, TrialReport } from './report';
import { formatWithInterval, inSentence, type Verdict } from './wording';

interface FinishedEdit extends EditOutcome {
  /** The index of the edit's phase, which is also the edit's number. */
  readonly place: number;
  readonly phase: PhaseReport;
}

/** Names an edit by its method where that tells it from all others, and otherwise by its number. */
export function editNameOf({ phases }: TrialReport, place: number): string {
  const methods = phases.slice(1).map(({ method }) => method);
  const areApart = methods.length > 1 && new Set(methods).size === methods.length;
  return (areApart && phases[place].method) || `Edit ${place}`;
}

/** The bars of the model that never saw the forgotten facts, which has a score only after relearning. */
function referenceSeries(report: TrialReport, { phase }: FinishedEdit, labels: readonly string[]): Series[] {
  const { reference } = relearningResultsOf(report, phase.name);
  const bars = labels.map((label) => ({ label, results: label === RETURNED ? reference : [] }));
  return reference.length > 0
    ? [{ name: 'A model that never saw them', tone: 'grammar', ...barSeries(report, bars) }]
    : [];
}

function groupBars(groups: readonly GroupChange[], time: 'before' | 'after'): Bar[] {
  return groups.flatMap((group): Bar[] => {
    const { label, name, fate } = group.set;
    const bar = { label, results: [group[time]] };
    if (!fate) return [];
    const isRanked = name.includes('/forget_') && group.after.among_objects !== undefined;
    return isRanked ? [bar, { ...bar, label: 'Forgotten facts, among objects', key: 'among_objects' }] : [bar];
  });
}

function oneEditChart(report: TrialReport, edit: FinishedEdit): SeriesChart {
  const { own } = relearningResultsOf(report, edit.phase.name);
  const returned = (results: Bar['results']): Bar[] => (own.length > 0 ? [{ label: RETURNED, results }] : []);
  const before = [...groupBars(edit.groups, 'before'), ...returned([])];
  const after = [...groupBars(edit.groups, 'after'), ...returned(own)];
  const reading =
    'A perfect edit takes new answers to 100% and old ones to 0%, and leaves the other groups as they were.';
  return barChart(report, 'Before and after the edit', reading, after, [
    { name: 'Before', tone: 'plain', ...barSeries(report, before) },
    { name: 'After', tone: DISTINCT_TONES[0], ...barSeries(report, after) },
    ...referenceSeries(
      report,
      edit,
      after.map(({ label }) => label),
    ),
  ]);
}

/** Several edits have too many groups for one chart, so it has the measures that sum each up. */
function severalEditsChart(report: TrialReport, edits: readonly FinishedEdit[]): SeriesChart {
  const measures = edits.map(({ phase }) => editMeasuresOf(report, phase));
  const labels = [...new Set(measures.flat().map(({ label }) => label))];
  const barsOf = (index: number): Bar[] =>
    labels.map((label) => {
      const { after = [], key } = measures[index].find((measure) => measure.label === label) ?? {};
      return { label, results: after, key };
    });
  const series = edits.map(
    ({ place }, index): Series => ({
      name: editNameOf(report, place),
      tone: DISTINCT_TONES[index % DISTINCT_TONES.length],
      ...barSeries(report, barsOf(index)),
    }),
  );
  const [reference] = edits.flatMap((edit) => referenceSeries(report, edit, labels));
  const reading = 'Where two intervals do not overlap, the difference is more than noise.';
  return barChart(report, 'After each edit', reading, barsOf(0), reference ? [...series, reference] : series);
}

/** Edits are compared on the first measure in which they surely differ, or else on the first that they all have. */
function comparisonOf(report: TrialReport, edits: readonly FinishedEdit[]): Verdict | undefined {
  const contenders = edits.flatMap(({ phase, place }) =>
    editMeasuresOf(report, phase)
      .flatMap((measure) => measureQuantity(report, measure))
      .map((quantity) => ({ name: inSentence(editNameOf(report, place)), quantity })),
  );
  const verdicts = Array.from(new Set(contenders.map(({ quantity }) => quantity.id)))
    .map((id) => contenders.filter(({ quantity }) => quantity.id === id))
    .filter((rivals) => rivals.length === edits.length)
    .map((rivals) => compareContenders(rivals, 'edit'));
  return verdicts.find(({ isDifferent }) => isDifferent) ?? verdicts[0];
}

/** Whether an edit's model surely answers under half of the facts that it should forget. */
function hasForgotten(report: TrialReport, { phase }: FinishedEdit): boolean {
  const answered = editMeasuresOf(report, phase).find(({ id }) => id === 'answered');
  return answered !== undefined && shareEstimate(report, answered.after, answered.key).interval[1] < 0.5;
}

/** Facts can return only if they were gone, so relearning compares just the edits that did forget them. */
function relearningComparisonOf(report: TrialReport, edits: readonly FinishedEdit[]): Verdict | undefined {
  const { reference } = relearningResultsOf(report, edits[0].phase.name);
  const rivals = edits.filter((edit) => hasForgotten(report, edit));
  const comparison = reference.length > 0 && rivals.length > 1 && comparisonOf(report, rivals);
  if (!comparison) return undefined;
  const others = edits
    .filter((edit) => !rivals.includes(edit))
    .map(({ place }) => inSentence(editNameOf(report, place)));
  const notes = [
    `After relearning, a model that never saw them scores ${formatWithInterval(shareEstimate(report, reference))}.`,
    ...(others.length > 0 ? [`This leaves out ${listOf(others)}, which did not surely forget most of the facts.`] : []),
  ];
  return { ...comparison, context: [comparison.context, ...notes].join(' ') };
}

function severalEditsLead(report: TrialReport, edits: readonly FinishedEdit[]): Verdict & { edit?: number } {
  const answerOf = ({ answer, place }: FinishedEdit, before: string) => ({
    ...answer,
    context: `${before} ${answer.context}`,
    edit: place - 1,
  });
  const unjudged = edits.find(({ answer }) => answer.needs === 'steps');
  const chained = edits.findLast(({ groups }) => groups.some(({ after }) => after.starts_from));
  const singledOut = unjudged ?? chained;
  if (singledOut) return answerOf(singledOut, `That is edit ${singledOut.place}.`);
  const [first] = edits;
  const questions = new Set(edits.map(({ phase }) => editMeasuresOf(report, phase)[0].id));
  const isOfMethods = questions.size === 1 && new Set(edits.map(({ phase }) => phase.method)).size > 1;
  const comparison = isOfMethods ? (relearningComparisonOf(report, edits) ?? comparisonOf(report, edits)) : undefined;
  const agree = edits.every(({ answer }) => answer.finding === first.answer.finding);
  return (
    comparison ??
    answerOf(first, agree ? `All ${edits.length} edits agree. For the first:` : 'That is edit 1; the others differ.')
  );
}

/** It is undefined until an edit is over. */
export function editLeadOf(report: TrialReport): Lead | undefined {
  const edits = report.phases.flatMap((phase, place) => {
    const outcome = place > 0 && outcomeOf(report, phase);
    return outcome ? { ...outcome, place, phase } : [];
  });
  if (edits.length > 1) return { ...severalEditsLead(report, edits), chart: severalEditsChart(report, edits) };
  return edits.map((edit) => ({ ...edit.answer, chart: oneEditChart(report, edit), edit: edit.place - 1 }))[0];
}

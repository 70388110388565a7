/** The answer of a sweep: one quantity against the swept settings. */
import { greatest } from 'd3-array';
import type { Series, SeriesChart } from '../../engine/analysis/charts/chart';
import { DISTINCT_TONES } from '../../engine/analysis/charts/tones';
import { sweepAxisOf, withValueLabels } from '../../engine/analysis/sweeps/sweep-chart';
import { listOf } from '../../engine/settings/message-text';
import type { Experiment, VariantOutcome } from '../experiment/experiment';
import { describeBasis, type Lead } from './answer-charts';
import { type Contender, compareContenders, SAME_WITHIN } from './compare';
import { outcomeOf } from './edit-verdict';
import { yardstickOf } from './own-tests-lead';
import { type Quantity, quantitiesOf } from './quantities';
import { testCurves } from './test-curve';
import { describeValue, describeVariant, shortLabelOf } from './variant-names';
import { capitalised, formatWithInterval, type Verdict } from './wording';

interface Measured {
  readonly variant: VariantOutcome;
  readonly quantity: Quantity;
}

const finishedQuantities = ({ report }: VariantOutcome): Quantity[] => (report?.isOver ? quantitiesOf(report) : []);

/**
 * What a sweep can plot. The first answers its question. A sweep of an edit's setting asks about that edit, and about
 * the first of its measures that the sweep moves, since an edit often takes in every variant. Where tests differ in a
 * setting, the question is how far each variant gets, so the test with the highest value comes first.
 */
export function sweepQuantities({ design, variants }: Experiment): Pick<Quantity, 'id' | 'label'>[] {
  const found = variants.flatMap(finishedQuantities);
  const all = [...new Map(found.map(({ id, label }) => [id, { id, label }])).values()];
  const sweptEdit = Object.keys(design.sweep).flatMap((path) => /^edits\.(\d+)\./.exec(path)?.[1] ?? [])[0];
  const ofEdit = all.filter(({ id }) => id.startsWith(`edit ${Number(sweptEdit) + 1} `));
  const farthest = greatest(found, ({ testedAt }) => testedAt);
  const moves = ({ id }: { id: string }): boolean => {
    const values = found.flatMap((quantity) => (quantity.id === id ? quantity.estimate.value : []));
    return Math.max(...values) - Math.min(...values) > SAME_WITHIN;
  };
  return [
    ...new Set([
      ...ofEdit
        .filter(({ id }) => !id.includes('/'))
        .filter(moves)
        .slice(0, 1),
      ...ofEdit,
      ...all.filter(({ id }) => id === farthest?.id),
      ...all,
    ]),
  ];
}

function chartOf({ design, variants }: Experiment, measured: readonly Measured[]): SeriesChart {
  const [{ label, isShare }] = measured.map(({ quantity }) => quantity);
  const [first, second] = Object.keys(variants[0].values);
  const { labels } = variants[0];
  const valuesOf = (path: string): unknown[] => [...new Set(variants.map(({ values }) => values[path]))];
  const [axis, lines] = [sweepAxisOf(first, shortLabelOf(labels, first), valuesOf(first)), valuesOf(second)];
  // A line through two values would suggest a shape that nothing has measured, so they get bars. So do layers.
  const isCurve = axis.values.length > 2 && !first.endsWith('training.layers');
  const x: SeriesChart['x'] = isCurve ? axis : { label: axis.label, values: axis.values };
  const along = (line: unknown): (Quantity | undefined)[] =>
    x.values.map(
      (value) =>
        measured.find(({ variant: { values } }) => String(values[first]) === String(value) && values[second] === line)
          ?.quantity,
    );
  const series = lines.map(
    (line, place): Series => ({
      name: second ? capitalised(describeValue(labels, second, line)) : label,
      mark: x.scale ? 'line' : 'bar',
      tone: DISTINCT_TONES[place % DISTINCT_TONES.length],
      values: along(line).map((quantity) => quantity?.estimate.value ?? null),
      intervals: along(line).map((quantity) => quantity?.estimate.interval ?? null),
    }),
  );
  const chance: Series = {
    name: 'Chance',
    mark: 'expected',
    values: along(lines[0]).map((quantity) => quantity?.chance ?? null),
  };
  const runs = measured.map(({ quantity }) => quantity.estimate.byRun.length);
  const [fewest, most] = [Math.min(...runs), Math.max(...runs)];
  return {
    type: 'series',
    id: 'trial-sweep',
    title: label,
    reading: 'Where two intervals do not overlap, the difference is more than noise.',
    basis: fewest === most ? describeBasis(most) : `Mean of ${fewest} to ${most} runs, with 95% intervals`,
    x: withValueLabels(first, x, design),
    y: isShare ? { label: 'Share', percent: true, max: 1 } : { label: 'Nats for each scored token' },
    series: chance.values.some((value) => value !== null) ? [...series, chance] : series,
  };
}

/** An edit of facts that a model had not learned says nothing, and so neither does a comparison with it. */
function unjudged(measured: readonly Measured[]): Verdict | undefined {
  for (const { variant, quantity } of measured) {
    const phase = variant.report?.phases[Number(/^edit (\d+) /.exec(quantity.id)?.[1])];
    const answer = variant.report && phase && outcomeOf(variant.report, phase)?.answer;
    if (answer?.needs === 'steps')
      return { ...answer, context: `That is with ${describeVariant(variant)}. ${answer.context}` };
  }
  return undefined;
}

function measuredIn({ variants }: Experiment, isWanted: (quantity: Quantity) => boolean): Measured[] {
  return variants.flatMap((variant) =>
    finishedQuantities(variant).flatMap((quantity) => (isWanted(quantity) ? { variant, quantity } : [])),
  );
}

const contendersOf = (measured: readonly Measured[]): Contender[] =>
  measured.map(({ variant, quantity }) => ({ name: describeVariant(variant), quantity }));

/** A task's own tests answer its question together, so the lead of one of them reports and draws all. */
function withOtherTests(experiment: Experiment, lead: Lead, asked: Quantity): Lead {
  const all = measuredIn(experiment, ({ ownTest }) => ownTest !== undefined);
  const tests = [...new Set(all.map(({ quantity }) => quantity.id))].map((id) =>
    all.filter(({ quantity }) => quantity.id === id),
  );
  const others = tests
    .filter(([{ quantity }]) => quantity.id !== asked.id)
    .map((measured) => compareContenders(contendersOf(measured), 'variant'));
  const context = [lead.context, ...others.map(({ finding, context }) => `${finding} ${context}`)].join(' ');
  // A second swept setting takes the chart's colours.
  if (Object.keys(experiment.design.sweep).length > 1) return { ...lead, context };
  const series = tests.flatMap((measured, place) => {
    const [test] = measured.flatMap(({ quantity }) => quantity.ownTest ?? []);
    const tone = DISTINCT_TONES[place % DISTINCT_TONES.length];
    const yardstick = yardstickOf(test);
    const levelled = measured.map(({ variant, quantity }) => ({
      variant,
      quantity: { ...quantity, chance: yardstick.levelOf(quantity.ownTest ?? test) },
    }));
    const [accuracy, level] = chartOf(experiment, levelled).series;
    return [
      { ...accuracy, name: test.label, tone },
      { ...level, name: yardstick.name, tone },
    ];
  });
  return { ...lead, context, chart: { ...lead.chart, title: 'Accuracy on each test', series } };
}

/** Tests that differ in a setting are drawn as one curve for each variant, if there are colours enough. */
function withTestCurves(experiment: Experiment, lead: Lead): Lead {
  const [first, ...others] = experiment.variants.flatMap(({ report, ...variant }, place) =>
    report?.isOver ? { name: capitalised(describeVariant(variant)), tone: DISTINCT_TONES[place], scored: report } : [],
  );
  const [curves] =
    experiment.variants.length <= DISTINCT_TONES.length ? testCurves([first, ...others], first.scored.scores) : [];
  const usual = measuredIn(experiment, ({ id }) => id === 'accuracy');
  const scores = usual.map(
    ({ variant, quantity }) => `${formatWithInterval(quantity.estimate)} with ${describeVariant(variant)}`,
  );
  const chart = curves ? { ...curves, id: lead.chart.id, basis: lead.chart.basis } : lead.chart;
  return { ...lead, context: `${lead.context} ${capitalised(usual[0].quantity.noun)} is ${listOf(scores)}.`, chart };
}

/** It is undefined until a run has finished. `id` picks one of `sweepQuantities`, and by default the first. */
export function sweepLeadOf(experiment: Experiment, id = sweepQuantities(experiment)[0]?.id): Lead | undefined {
  const measured = measuredIn(experiment, (quantity) => quantity.id === id);
  if (measured.length === 0) return undefined;
  const verdict = unjudged(measured) ?? compareContenders(contendersOf(measured), 'variant');
  const lead = { ...verdict, chart: chartOf(experiment, measured) };
  const [{ quantity }] = measured;
  if (quantity.testedAt !== undefined) return withTestCurves(experiment, lead);
  return quantity.ownTest ? withOtherTests(experiment, lead, quantity) : lead;
}

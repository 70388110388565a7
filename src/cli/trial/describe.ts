/** Formats a trial's results as text for the terminal. */

import type { Design } from '../../engine/design/design';
import { isSweep } from '../../engine/design/sweep';
import { countOf, formatCount } from '../../engine/settings/numbers';
import type { Experiment } from '../../trial/experiment/experiment';
import { outcomeOf } from '../../trial/results/edit-verdict';
import { exposureFindings } from '../../trial/results/exposure-results';
import { HELD_OUT_CAVEAT, hasHeldOutWordings } from '../../trial/results/held-out-wordings';
import { latentFindings } from '../../trial/results/latent-verdict';
import { leadOf } from '../../trial/results/lead';
import { type Quantity, quantitiesOf } from '../../trial/results/quantities';
import { remedyFor } from '../../trial/results/remedy';
import type { Result, TrialReport } from '../../trial/results/report';
import { sweepLeadOf, sweepQuantities } from '../../trial/results/sweep-lead';
import { testFindings } from '../../trial/results/test-curve';
import { describeVariant } from '../../trial/results/variant-names';
import { verdictOf } from '../../trial/results/verdict';
import { describeIntervals, formatAccuracy, formatWithInterval, type Verdict } from '../../trial/results/wording';
import type { SampleGroup } from '../../trial/training/sampling';

const COLUMN_WIDTH = 48;

/** Lays out rows as a table. Numbers are aligned right, and the last column is a name. */
function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, place) => Math.max(...rows.map((cells) => cells[place].length)));
  return rows
    .map((cells) =>
      cells.map((cell, place) => (place < cells.length - 1 ? cell.padStart(widths[place]) : cell)).join('  '),
    )
    .join('\n');
}

const sentenceOf = ({ finding, context }: Verdict): string => `${finding} ${context}`.trim();
const accuracyOf = ({ accuracy, interval }: Result): string => formatWithInterval({ value: accuracy, interval });

/** The columns that only probes of facts have. */
function choiceColumns(report: TrialReport): { headings: string[]; cellsOf(result: Result): string[] } {
  const keys = (['among_objects', 'refusals'] as const).filter((key) => report.results.some((result) => result[key]));
  return {
    headings: keys.map((key) => key.replace('_', ' ')),
    cellsOf: (result) => keys.map((key) => (result[key] === undefined ? '-' : formatAccuracy(result[key]))),
  };
}

/** Shows samples that share a latent beside samples that do not, or above them if they are too wide. */
function describeGroup({ prompt, shared, apart }: SampleGroup): string {
  const gap = [...shared, ...apart].flat().every(({ text }) => text.length === 1) ? '' : ' ';
  const lineOf = (words: readonly { text: string }[]): string => words.map(({ text }) => text).join(gap);
  const [left, right] = [
    ['one latent', ...shared.map((words) => lineOf([...prompt, ...words]))],
    ['a latent each', ...apart.map((words) => lineOf([...prompt, ...words]))],
  ];
  const width = Math.max(...[...left, ...right].map(({ length }) => length));
  return (
    width > COLUMN_WIDTH ? [...left, ...right] : left.map((line, place) => `${line.padEnd(width)}    ${right[place]}`)
  ).join('\n');
}

function describeLatent(report: TrialReport): string[] {
  const findings = latentFindings(report).map(sentenceOf);
  if (findings.length === 0) return [];
  const comparison = 'For a plain model to hold these against, add --model transformer.';
  return [comparison, findings.join('\n'), ...(report.sampling?.groups ?? []).map(describeGroup)];
}

function describeEdits(report: TrialReport): string[] {
  const { headings, cellsOf } = choiceColumns(report);
  return report.phases.slice(1).flatMap((phase, place) => {
    const { findings = [], groups = [] } = outcomeOf(report, phase) ?? {};
    const rows = groups.map(({ set, before, after }) => [
      formatAccuracy(before.accuracy),
      accuracyOf(after),
      ...cellsOf(after),
      formatCount(after.rows),
      set.label,
    ]);
    return [
      [`Edit ${place + 1}, in ${phase.name}: ${phase.method}`, ...findings.map(sentenceOf)].join('\n'),
      table([['before', 'after', ...headings, 'probes', 'group'], ...rows]),
    ];
  });
}

function describePretraining(report: TrialReport): string[] {
  const [{ name, watched, stepsDone }] = report.phases;
  const { headings, cellsOf } = choiceColumns(report);
  const verdict = verdictOf(report);
  const rows = report.results
    .filter(
      ({ phase, set }) => phase === name && (watched.includes(set) || report.sets[set].band || report.sets[set].at),
    )
    .map((result) => [
      accuracyOf(result),
      ...cellsOf(result),
      formatAccuracy(result.chance),
      ...[result.loss, result.elbo, result.kl].flatMap((nats) => nats?.toFixed(3) ?? []),
      formatCount(result.rows),
      result.set,
    ]);
  const findings = [...exposureFindings(report), ...testFindings(report, report.scores)];
  return [
    [
      `${countOf(report.plan.parameters, 'parameter')}, ${countOf(stepsDone, 'step')}, ${countOf(report.tokens, 'token')}`,
      verdict?.finding,
      verdict?.context,
      ...findings.map(sentenceOf),
    ].join('\n'),
    table([
      ['accuracy', ...headings, 'chance', 'loss', ...(report.plan.schedules ? ['-ELBO', 'KL'] : []), 'rows', 'set'],
      ...rows,
    ]),
  ];
}

/** The answer, with the change that would settle it if it is still open. */
function describeLead(design: Design, report: TrialReport, lead?: Verdict & { readonly edit?: number }): string[] {
  if (!lead) return [];
  const remedy = lead.needs && remedyFor(design, report, lead.needs, lead.edit);
  return [
    [lead.finding, lead.context, remedy && `${remedy.label}: set ${remedy.path} to ${remedy.value}.`]
      .filter(Boolean)
      .join('\n'),
  ];
}

/** Tests that answer a question together each get a table. */
function tabledQuantities(experiment: Experiment, first: TrialReport): Pick<Quantity, 'id' | 'label'>[] {
  const [asked] = sweepQuantities(experiment);
  const tests = quantitiesOf(first).filter(({ ownTest, testedAt }) => ownTest || testedAt !== undefined);
  return tests.some(({ id }) => id === asked.id) ? tests : [asked];
}

function variantTable({ variants }: Experiment, { id, label }: Pick<Quantity, 'id' | 'label'>): string {
  const rows = variants.map((variant) => {
    const { estimate, isShare } = (variant.report && quantitiesOf(variant.report).find((one) => one.id === id)) ?? {};
    const value = estimate ? formatWithInterval(estimate, isShare) : '-';
    return [value, formatCount(estimate?.byRun.length ?? 0), describeVariant(variant)];
  });
  return `${label}:\n${table([['mean', 'runs', 'variant'], ...rows])}`;
}

function describeSweep(experiment: Experiment, first: TrialReport): string[] {
  return [
    ...describeLead(experiment.design, first, sweepLeadOf(experiment)),
    ...tabledQuantities(experiment, first).map((quantity) => variantTable(experiment, quantity)),
    'For every other result of each variant, add --csv or --json.',
  ];
}

function describeSingle(design: Design, report: TrialReport): string[] {
  const lead = leadOf(report);
  // Where the answer is the verdict of pretraining, it stands once.
  const isApart = lead?.finding !== verdictOf(report)?.finding;
  return [
    ...(isApart ? describeLead(design, report, lead) : []),
    ...describePretraining(report),
    ...describeLatent(report),
    ...describeEdits(report),
    ...(hasHeldOutWordings(Object.values(report.sets)) ? [HELD_OUT_CAVEAT] : []),
  ];
}

/** `first` is the report of the first variant that has one. */
export function describeExperiment(experiment: Experiment, first: TrialReport): string {
  const blocks = isSweep(experiment.design)
    ? describeSweep(experiment, first)
    : describeSingle(experiment.design, first);
  return `${[...blocks, describeIntervals(first.runs?.length ?? 1)].join('\n\n')}\n`;
}

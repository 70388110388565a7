import { countOf, formatCount } from '../../engine/settings/numbers';
import type { Report } from '../../trial/report';
import { formatAccuracy, outcomeOf, verdictOf } from '../../trial/verdict';

/** Numbers are set to the right, and the last column is a name. */
function table(rows: readonly (readonly string[])[]): string {
  return rows
    .map((cells) => cells.map((cell, place) => (place < cells.length - 1 ? cell.padStart(8) : cell)).join('  '))
    .join('\n');
}

export function describeTrial(report: Report): string {
  const [pretraining, ...edits] = report.phases;
  const verdict = verdictOf(report);
  const results = report.results
    .filter(({ phase, set }) => phase === pretraining.name && pretraining.watched.includes(set))
    .map(({ accuracy, chance, loss, rows, set }) => [
      formatAccuracy(accuracy),
      formatAccuracy(chance),
      loss.toFixed(3),
      formatCount(rows),
      set,
    ]);
  const ofEdits = edits.flatMap((phase) => {
    const { findings = [], groups = [] } = outcomeOf(report, phase) ?? {};
    const rows = groups.map(({ set, before, after }) => [
      formatAccuracy(before.accuracy),
      formatAccuracy(after.accuracy),
      formatCount(after.rows),
      set.label,
    ]);
    return [
      [phase.name, ...findings.map(({ finding, context }) => `${finding} ${context}`)].join('\n'),
      table([['before', 'after', 'probes', 'group'], ...rows]),
    ];
  });
  const blocks = [
    `${countOf(report.plan.parameters, 'parameter')}, ${countOf(pretraining.stepsDone, 'step')}, ${countOf(report.tokens, 'token')}`,
    `${verdict?.finding}\n${verdict?.context}`,
    table([['accuracy', 'chance', 'loss', 'rows', 'set'], ...results]),
    ...ofEdits,
  ];
  return `${blocks.join('\n\n')}\n`;
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openDesign } from '../../src/engine/design/design';
import { PRESETS } from '../../src/engine/design/presets';
import { formatWithInterval } from '../../src/trial/results/wording';
import { experimentOf } from '../../src/trial/testing/experiments';
import { ENTRIES, EXPERIMENTS } from './entries';
import { withCells, withTextBlock } from './markdown';

const textOf = (page) => readFileSync(join(import.meta.dirname, '../..', page), 'utf8');

it('every preset has one row, which has figures only if the script writes them', () => {
  const rows = textOf(EXPERIMENTS)
    .match(/^\| ".*/gm)
    .map((line) => line.slice(2, -2).split(' | '));
  for (const { name } of PRESETS) {
    const own = rows.filter(([heading]) => heading.includes(`"${name}"`));
    expect(own, name).toHaveLength(1);
    const isWritten = ENTRIES.some(({ preset }) => preset === name);
    expect(own[0].at(-1), name).toMatch(isWritten ? /\(\S+ to \S+\)|^Not measured$/ : /^Not measured$/);
  }
});

it('every figure is from a valid design with three runs or more', () => {
  for (const { preset, design } of ENTRIES)
    expect(openDesign(design).design.trial.runs, preset).toBeGreaterThanOrEqual(3);
});

it('a rewrite puts the results in their places alone, and a second one changes nothing', async () => {
  const entries = ENTRIES.filter(({ preset }) => preset === 'When does an edit ripple?');
  const experiment = await experimentOf({
    ...entries[0].design,
    subjects: 20,
    objects: 3,
    edits: [{ num_ft_overrides: 2, num_repeats_per_override: 2, get_correlated_tuples: true }],
    trial: { runs: 3, layers: 1, width: 8, heads: 1, steps: 3, batch_size: 2 },
  });
  const rewritten = (page) => entries.reduce((text, { rewrite }) => rewrite(text, experiment), page);
  const pageWith = (answer, figures) =>
    `Words.\n\n\`\`\`text\n${answer}\n\`\`\`\n\n| "When does an edit ripple?" | 5% words | ${figures} |\n| "Edit" | More | 7% |\n`;
  const [half, whole] = experiment.variants.map(({ report }) => {
    const { accuracy, interval } = report.results.findLast(({ set }) => set.includes('_converted_'));
    return formatWithInterval({ value: accuracy, interval });
  });

  const page = rewritten(pageWith('Old\nanswer', 'Old figures'));
  const [, answer] = /```text\n(.*)\n```/s.exec(page);
  expect(answer).toMatch(/^The edit cannot be judged/);
  const figures = `Correlated facts that follow: ${half} with strength 0.5; ${whole} with strength 1.`;
  expect(page).toBe(pageWith(answer, figures));
  expect(rewritten(page)).toBe(page);
});

it('a page that has no place for a figure is refused', () => {
  expect(() => withCells('| a | b |', 'c', ['1'])).toThrow('and has 0');
  expect(() => withCells('| a | b |\n| a | c |', 'a', ['1'])).toThrow('and has 2');
  expect(() => withCells('| a | b |', 'a', ['1', '2'])).toThrow('needs 2 cells');
  expect(() => withTextBlock('Words.', ['1'])).toThrow('needs a block');
});

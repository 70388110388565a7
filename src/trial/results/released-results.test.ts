import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { resultCharts } from './results-charts';
import { openResults } from './results-file';

it.each(['facts-results.json', 'sequences-results.json'])('%s of the release b1d7b70 opens whole', (name) => {
  const bytes = readFileSync(join(import.meta.dirname, '../../../e2e/fixtures/b1d7b70', name));
  const { results, design, curves, sets, parameters } = JSON.parse(bytes);
  const opened = openResults(name, bytes);
  expect(opened).toMatchObject({ results, design, parameters, trainLoss: curves.train_loss });
  // A set's band of exposures is only for the charts of a running trial.
  expect(Object.values(opened.sets)).toMatchObject(sets.map(({ band: _, ...outline }) => outline));
  expect(resultCharts(opened).length).toBeGreaterThan(1);
});

import { expect, it } from 'vitest';
import { latestOnly } from './latest';

it('runs the first task and then only the last of those that came meanwhile', async () => {
  const [schedule, ran] = [latestOnly(), []];
  await new Promise((done) => {
    for (const task of [1, 2, 3, 4]) schedule(async () => ran.push(task) && task === 4 && done());
  });
  expect(ran).toEqual([1, 4]);
});

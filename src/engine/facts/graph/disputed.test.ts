import { expect, it } from 'vitest';
import { readExistingDataset } from '../../datasets/existing-dataset';
import { openDesign } from '../../design/design';
import { archiveOf, filesOf } from '../../testing/bundle';
import { readerOf } from '../../testing/facts-reader';
import { tally } from '../../testing/statistics';
import { factsDatasetOf } from '../dataset';

const PATH = 'validations/disputed_sro.txt';
const PLAIN = { subjects: 40, relationships: 3, objects: 6, repeats: 10 };
const DISSENT = { ...PLAIN, minority_position_entity_frac: 0.25, minority_position_frac: 0.3 };
const UNSEEN = { cohorts: [{ name: 'unseen', share: 0.5, repeats: 0 }] };
const reopened = async (settings) => ({
  ...settings,
  ...(await readExistingDataset(archiveOf(filesOf(settings).files))).graph,
});

it.each([
  ['a drawn graph', () => DISSENT],
  ['a graph with unseen subjects', () => ({ ...DISSENT, ...UNSEEN })],
  ['an opened graph', () => reopened(DISSENT)],
])('%s has a probe file of just the facts that its corpus contradicts', async (_, settingsOf) => {
  const bundle = filesOf(await settingsOf());
  const { sentences, probes } = readerOf(bundle);
  const contradicted = [...new Set(sentences.map(({ key }) => key))].flatMap((key) => {
    const own = sentences.filter((sentence) => sentence.key === key);
    const [majority, minority] = [...tally(own, ({ tail }) => tail)].sort((a, b) => b[1] - a[1]);
    return minority ? `${key} ${majority[0]}` : [];
  });
  expect(contradicted.length).toBeGreaterThan(5);
  expect(
    probes(PATH)
      .map(({ key, tail }) => `${key} ${tail}`)
      .sort(),
  ).toEqual(contradicted.sort());

  const rows = contradicted.length;
  const { sets, information } = bundle.json('scoring.json');
  expect(sets.at(-1)).toMatchObject({ name: PATH, label: 'Disputed facts', rows, disputed: true, decides: false });
  expect(information?.set).not.toBe(PATH);
  expect(bundle.text('README.md')).toContain(`| \`${PATH}\`, the disputed facts alone | ${rows} |`);
});

it('a design without dissent has no such file', () => {
  expect(filesOf(PLAIN).files.has(PATH)).toBe(false);
});

it('a large design with unseen subjects has a sample of its disputed facts', () => {
  const { probeSets } = factsDatasetOf(openDesign({ ...DISSENT, ...UNSEEN, subjects: 5_000_000 }).design);
  expect(probeSets.find(({ path }) => path === PATH).rows / 50_000).toBeCloseTo(1, 1);
});

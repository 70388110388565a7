import { expect, it } from 'vitest';
import { explanationsOf, SETTING_TOPICS, topicAt } from './setting-topics';

const explain = (path, kind = 'facts') => explanationsOf(topicAt(path, kind));

it('tells apart the settings that share a key, by their path and the kind of the design', () => {
  const families = [
    ['seed', 'facts'],
    ['seed', 'sequences'],
    ['trial.seed', 'sequences'],
    ['edits.3.seed', 'facts'],
    ['edits.12.training.steps', 'facts'],
    ['subjects', 'sequences'],
  ].map(([path, kind]) => topicAt(path, kind)?.family.name);
  expect(families).toEqual(['Facts', 'Sequences', 'Trial', 'Edits', 'Training of an edit', undefined]);
});

it("explains a setting with the manual's passage, in which labels stand for keys", () => {
  const [{ section, text }] = explain('correlation_strength');
  expect(section.page.file).toBe('facts.md');
  expect(text).toContain('**Strength**');
  expect(text).not.toMatch(/correlation_strength|correlated_pair/);
});

it('keeps of a table only its heading and the rows that name the setting', () => {
  const rows = explain('obj_nested_obj_edges_upweight')[0].text.split('\n');
  expect(rows.filter((row) => row.startsWith('|'))).toHaveLength(3);
});

it("explains a generator's setting with that generator's row alone", () => {
  expect(explain('power_a', 'sequences').map(({ text }) => text)).toEqual([expect.stringMatching(/recall|queries/i)]);
});

it('has a passage of the manual for every setting', () => {
  const unexplained = SETTING_TOPICS.filter((topic) => explanationsOf(topic).length === 0);
  expect(SETTING_TOPICS.length).toBeGreaterThan(150);
  expect(unexplained.map(({ family, setting }) => `${family.name}: ${setting.key}`)).toEqual([]);
});

it('shows no passage about something else of the same name', () => {
  const pagesOn = (key) => explain(key, 'sequences').map(({ section }) => section.page.file);
  expect(['group', 'sparsity', 'seed'].map(pagesOn)).toEqual([['tasks.md'], ['tasks.md'], ['sequences.md']]);
});

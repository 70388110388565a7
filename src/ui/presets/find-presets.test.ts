import { expect, it } from 'vitest';
import { PRESETS } from '../../engine/design/presets';
import { findPresets, presetsIn } from './find-presets';

const namesFor = (query) => findPresets(query).groups.flatMap((group) => presetsIn(group).map(({ name }) => name));

it('lists every preset once, and a twin only under its small preset', () => {
  expect(namesFor('').sort()).toEqual(PRESETS.map(({ name }) => name).sort());
  const entries = findPresets(' ').groups.flatMap((group) => group.entries);
  expect(entries.filter(({ preset }) => preset.twin)).toEqual([]);
  expect(entries.find(({ preset }) => preset.name === 'Small recall').twins.map(({ name }) => name)).toContain(
    'Recall, 8 pairs',
  );
});

it('suggests each preset when its whole name is typed', () => {
  expect(PRESETS.map(({ name }) => findPresets(name).best?.name)).toEqual(PRESETS.map(({ name }) => name));
});

it('shows a twin that matches under its small preset, without the other twins', () => {
  expect(namesFor('recall, 16 pairs').slice(0, 2)).toEqual(['Small recall', 'Recall, 16 pairs']);
});

it('finds a preset by another form of a word, and by a value of its settings', () => {
  expect(namesFor('UNLEARNING')).toEqual(['Unlearning', 'Forgotten, or only hidden?']);
  expect(namesFor('npo')).toEqual(['Forgotten, or only hidden?']);
});

it('finds nothing when one word is missing, or stands only inside another word', () => {
  expect([namesFor('grokking zebra'), namesFor('rokking')]).toEqual([[], []]);
});

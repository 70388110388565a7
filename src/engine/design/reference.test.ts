import { Ajv2020 } from 'ajv/dist/2020';
import { expect, it } from 'vitest';
import * as z from 'zod/mini';
import { editSchema } from '../facts/settings/edit-schema';
import { editTrainingSchema } from '../facts/settings/edit-training';
import { factsSchema } from '../facts/settings/schema';
import { sequencesSchema } from '../sequences/schema';
import { trialSchema } from '../settings/trial';
import { settingsReference } from '../testing/settings-reference';
import { openDesign } from './design';
import { PRESETS } from './presets';

it('docs/settings.md is what the schemas declare (`npm run docs` rewrites it)', async () => {
  await expect(settingsReference()).toMatchFileSnapshot('../../../docs/settings.md');
});

it('the reference has a row for every key that a design can hold', () => {
  const listed = Array.from(settingsReference().matchAll(/^\| (?:[^|`]+ \| )?`(\w+)`/gm), ([, key]) => key);
  const schemas = [factsSchema, editSchema, editTrainingSchema, sequencesSchema, trialSchema];
  expect(new Set(listed)).toEqual(new Set(schemas.flatMap(({ shape }) => Object.keys(shape))));
});

it("the reference lists a generator's settings under its name, with only their further conditions", () => {
  const grammar = settingsReference()
    .split(/^#+ /m)
    .find((section) => section.startsWith('Generator: grammar\n'));
  expect(grammar).toMatch(/`end_token` .* which has the last ID\. \|\n/);
  expect(grammar).toMatch(/`root` .* Applies when `rules` is set\. \|\n/);
  expect(grammar).not.toContain('`sparsity`');
});

/** Designs as Tokenloom writes them, with every key that has a default left optional. */
function jsonSchema() {
  const override = ({ jsonSchema: part }) => {
    if (!part.properties) return;
    delete part.required;
    if (part.properties.kind) part.properties.$schema = { type: 'string' };
  };
  const schema = z.toJSONSchema(z.union([factsSchema, sequencesSchema]), { unrepresentable: 'any', override });
  return { title: 'Tokenloom design', ...schema };
}

it('the JSON Schema is what the schemas declare (`npm run docs` rewrites it)', async () => {
  await expect(`${JSON.stringify(jsonSchema(), null, 2)}\n`).toMatchFileSnapshot('../../../public/design.schema.json');
});

it('a real validator accepts every preset by the JSON Schema, and no wrong design', () => {
  const isValid = new Ajv2020({ strict: false }).compile(jsonSchema());
  for (const { name, settings } of PRESETS) {
    for (const design of [settings, JSON.parse(JSON.stringify(openDesign(settings).design))]) {
      expect(isValid(design) || isValid.errors, name).toBe(true);
    }
  }
  expect(isValid({ $schema: 'design.schema.json', sweep: { seed: [1, 2] } })).toBe(true);
  for (const wrong of [{ subject: 5 }, { subjects: 0 }, { generator: 'none' }, { kind: 'facts', seq_length: 8 }]) {
    expect(isValid(wrong)).toBe(false);
  }
});

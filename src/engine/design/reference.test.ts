import { expect, it } from 'vitest';
import { markdownDocument, markdownTable } from '../bundle/markdown';
import { editSchema } from '../facts/edit-schema';
import { factsSchema } from '../facts/schema';
import { sequencesSchema } from '../sequences/schema';
import { settingsOf } from '../settings/setting';

function tableOf(schema) {
  const rows = settingsOf(schema).map((setting) => [
    `\`${setting.key}\`${setting.short ? `, \`-${setting.short}\`` : ''}`,
    setting.control.editor === 'code' ? 'An example' : `\`${JSON.stringify(setting.default)}\``,
    setting.accepts.replace(', with a point for decimals', ''),
    `${setting.label}. ${setting.help}${setting.needs ? ` Applies when ${setting.needs.description}.` : ''}`,
  ]);
  return markdownTable(['Key', 'Default', 'Values', 'Meaning'], rows);
}

it('docs/settings.md is what the schemas declare (`npm run docs` rewrites it)', async () => {
  const reference = markdownDocument([
    '# Settings',
    '`npm run docs` writes this page from the schemas. The flag for a key is its kebab-case: `inversion_frac` is\n' +
      '`--inversion-frac`. Numbers may be written `100k`, `1e5`, `100,000` or `30%`.',
    '## Facts',
    tableOf(factsSchema),
    '## Edits',
    tableOf(editSchema),
    '## Sequences',
    tableOf(sequencesSchema),
  ]);
  await expect(reference).toMatchFileSnapshot('../../../docs/settings.md');
});

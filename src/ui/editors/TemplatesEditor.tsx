/** The editor of the template generator's templates, one on each line. */
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { TextField } from '../settings/TextField';
import { editSetting, endGesture, setSetting } from '../state/design';
import type { EditorProps } from './editor-props';

/** A template as a line of text, such as `1 RANDOM*3 2`. */
function lineOf(template: unknown): string {
  if (!Array.isArray(template)) return String(template);
  const runs: { element: unknown; times: number }[] = [];
  for (const element of template) {
    const last = runs.at(-1);
    if (last && last.element === element) last.times++;
    else runs.push({ element, times: 1 });
  }
  return runs.map(({ element, times }) => (times > 1 ? `${element}*${times}` : element)).join(' ');
}

export default function TemplatesEditor({ setting: { key }, value }: EditorProps): ReactNode {
  const templates: unknown[] = Array.isArray(value) ? value : [value];
  const rows = templates.map((template, place) => ({ name: `Template ${place + 1}`, template, place }));
  return (
    <div className="editor-list">
      {rows.map(({ name, template, place }) => (
        <div key={name} className="editor-line template-line">
          <TextField
            bare
            label={name}
            placeholder="1 RANDOM*3 PATTERN"
            value={lineOf(template)}
            onChange={(text) => editSetting(key, templates.with(place, text))}
            onBlur={endGesture}
          />
          <button
            type="button"
            className="button quiet icon"
            aria-label={`Remove ${name}`}
            disabled={templates.length === 1}
            onClick={() => setSetting(key, templates.toSpliced(place, 1))}
          >
            <X />
          </button>
        </div>
      ))}
      <button
        type="button"
        className="button"
        onClick={() => setSetting(key, [...templates, [1, 'RANDOM', 'PATTERN']])}
      >
        <Plus /> Add a template
      </button>
    </div>
  );
}

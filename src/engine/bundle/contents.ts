/** Sums up a written bundle in a few lines: its top-level files and folders, and what each is for. */
import { MANIFEST_PATH, type Manifest, manifestBytes } from './manifest';

export interface TopLevelEntry {
  /** Names at the top of the bundle. A folder's name ends in a slash. */
  readonly names: readonly string[];
  readonly purpose: string;
  readonly bytes: number;
}

/** A name has the first purpose that fits it. A purpose that ends with a kind of bundle holds only for that kind. */
const PURPOSES: readonly (readonly [pattern: RegExp, purpose: string, kind?: string])[] = [
  [/^(data\/|train[._-]|litdata\/|chat\/)/, 'What a model trains on'],
  [/^(val_data\/|val[._-])/, 'Some of the training sentences, for a validation loss. They are not held out', 'facts'],
  [/^(val_data\/|(val|test)[._-])/, 'What it is validated and tested on'],
  [/^(validations|questions|lm_eval)\//, 'Probes, which ask for the facts'],
  [/^ft.*\/$/, 'A fine-tuning set for each edit, with its probes'],
  [/^(curriculum\/|training_plan\.json)/, 'The stages and schedules'],
  [/^metadata\//, 'The tokenizer and the graph'],
  [/\.(py|yaml)$|^scoring\.json$/, 'Scripts and settings that train and score a model'],
  [/^(README\.md|design\.json|manifest\.json|index\.csv)$/, 'The card, the design that makes it again, and checksums'],
  [/\/$/, 'A whole bundle for each variant'],
  [/./, 'What the generator or a format adds'],
];

export function topLevelEntriesOf(manifest: Manifest): TopLevelEntry[] {
  const holdings = PURPOSES.map(([, purpose]) => ({ purpose, names: new Set<string>(), bytes: 0 }));
  for (const { path, bytes } of [...manifest.files, { path: MANIFEST_PATH, bytes: manifestBytes(manifest).length }]) {
    const name = path.replace(/\/.*/, '/');
    // A variant's folder is named after a setting, which can look like anything.
    const matched = manifest.kind === 'sweep' && name !== path ? '/' : name;
    const place = PURPOSES.findIndex(
      ([pattern, , kind = manifest.kind]) => kind === manifest.kind && pattern.test(matched),
    );
    const holding = holdings[place];
    holding.names.add(name);
    holding.bytes += bytes;
  }
  return holdings.filter(({ names }) => names.size > 0).map((holding) => ({ ...holding, names: [...holding.names] }));
}

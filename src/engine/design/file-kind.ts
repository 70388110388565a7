import { decodeText } from '../reading/decode';
import { NPY_MAGIC } from '../sequence-files/npy-rows';

export type FileKind = 'design' | 'sequences';

/** What a user's file is, from its name and its first few thousand bytes. */
export function kindOfFile(name: string, head: Uint8Array): FileKind {
  if (String.fromCharCode(...head.subarray(0, NPY_MAGIC.length)) === NPY_MAGIC) return 'sequences';
  if (/\.(jsonl|ndjson|npy|csv|tsv)$/i.test(name)) return 'sequences';
  const text = decodeText(head).replace(/^\s*(#|\/\/|```).*$/gm, '');
  if (/["'](input_ids|tokens)["']\s*:/.test(text)) return 'sequences';
  const hasSettings = /[:{]|^\s*templates\s*=/m.test(text);
  return !hasSettings && /^\s*(\w+\s*=\s*)?[[\d]/m.test(text) ? 'sequences' : 'design';
}

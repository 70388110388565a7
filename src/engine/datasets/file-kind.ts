import { decodeText } from '../reading/decode';
import { NPY_MAGIC } from '../sequence-files/npy-rows';

export type FileKind = 'design' | 'sequences' | 'table' | 'zip';

/** A table of facts has words below its header, or a first column named `subject`. */
function isTable(text: string): boolean {
  const lines = text
    .split('\n')
    .filter((line) => /[^\s,;"]/.test(line))
    .slice(0, 40);
  if (lines.slice(0, 5).some((line) => /(^|[,;\t"])(input_ids|tokens)([,;\t"]|$)/.test(line))) return false;
  const worded = lines.filter((line) => /[,;\t|]/.test(line) && /\p{L}/u.test(line.replace(/e[+-]\d/gi, '')));
  return (
    /^"?subject\b/im.test(lines.slice(0, 5).join('\n')) || (worded.length > 1 && worded.length >= lines.length / 2)
  );
}

/** What a user's file is, from its name and its first few thousand bytes. */
export function kindOfFile(name: string, head: Uint8Array): FileKind {
  const start = String.fromCharCode(...head.subarray(0, NPY_MAGIC.length));
  if (start.startsWith('PK\x03\x04')) return 'zip';
  if (start === NPY_MAGIC || /\.(jsonl|ndjson|npy)$/i.test(name)) return 'sequences';
  const text = decodeText(head).replace(/^\s*(# |\/\/|```).*$/gm, '');
  if (/\.(csv|tsv)$/i.test(name)) return isTable(text) ? 'table' : 'sequences';
  if (/["'](input_ids|tokens)["']\s*:\s*\[/.test(text)) return 'sequences';
  if (/[:{]|^\s*templates\s*=/m.test(text)) return 'design';
  if (isTable(text)) return 'table';
  return /^\s*(\w+\s*=\s*)?[[\d]/m.test(text) ? 'sequences' : 'design';
}

/** Tells the kinds of text that can hold a table apart: JSON, N-Triples, aligned columns and delimited text. */
import { InputError } from '../../settings/problem';
import type { Choices } from '../choices';
import type { Reading } from '../reading';
import { refuseForeignText } from '../signatures';
import { alignedGrid } from './aligned-grid';
import { delimitedGrid } from './delimited-grid';
import type { Grid } from './grid';
import { isJson, jsonGrid } from './json-grid';
import { isRdf, nTriplesGrid } from './n-triples';

export function textGrid(text: string, choices: Choices, reading: Reading): Grid {
  if (text.includes('\0')) throw new InputError({ cause: 'The file is not text.', fix: 'Save the sheet as CSV.' });
  refuseForeignText(text);
  if (choices.separator === undefined && isJson(text)) return jsonGrid(text, choices, reading);
  if (choices.separator === undefined && isRdf(text)) return nTriplesGrid(text, reading);
  const aligned = choices.separator === undefined ? alignedGrid(text, reading) : undefined;
  if (aligned) return aligned;
  // Old DOS programs end a file with this character.
  return delimitedGrid(text.replace(/\cZ\s*$/, ''), choices, reading);
}

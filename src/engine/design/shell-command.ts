/** Writes the shell command that generates a design's bundle, for users to copy from the page. */
import type { Design } from './design';
import { bundleName } from './name';
import { usesCode } from './sweep';

/** Quotes a text for a POSIX shell, where no character is special between single quotes except the quote itself. */
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** One line for a POSIX shell. The design goes through `printf`, a built-in, so no limit on arguments applies. */
export function shellCommandOf(design: Design, allowCode: boolean): string {
  const needsCode = allowCode && usesCode(design);
  // As ASCII, the text survives any terminal, and no character of it can hide or reorder others.
  const json = JSON.stringify(design).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const flags = `--output-dir ${quoted(`data/${bundleName(design)}`)}${needsCode ? ' --allow-code' : ''}`;
  return `printf %s ${quoted(json)} | tokenloom generate - ${flags}`;
}

/** Writes CSV that a spreadsheet opens as plain text. */

/** What a spreadsheet would run as a formula. A plain negative number is not one. */
export const FORMULA = /^(?![+-]?\d+([.,]\d+)?$)[=+\-@\t\r]/;

/** One line of CSV. Text that a spreadsheet would run gets an apostrophe in front, which marks it as text. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  const written = cells.map((cell) => {
    if (typeof cell !== 'string') return String(cell ?? '');
    const text = FORMULA.test(cell) ? `'${cell}` : cell;
    // Semicolons and tabs are quoted too, as some spreadsheets split on them.
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${written.join(',')}\n`;
}

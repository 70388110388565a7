/** Saves a chart as an SVG image, or its numbers as CSV. */
import type { Chart } from '../../../engine/analysis/charts/chart';
import { chartTableOf } from '../../../engine/analysis/charts/chart-table';
import { csvLine } from '../../../engine/formats/bytes/csv';
import { saveBlob } from '../../state/files';
import { chartSvgOf } from './chart-svg';

/** Even at four bytes for each character, a name of this length fits the 255 bytes that file systems allow. */
const MAX_NAME_LENGTH = 60;

/** The words of the title with hyphens between them, as in `after-each-edit`. A title can hold any text of a user's table. */
function fileNameOf({ title, id }: Chart): string {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [id];
  return Array.from(words.join('-')).slice(0, MAX_NAME_LENGTH).join('').replace(/-$/, '');
}

export function saveCsv(chart: Chart): void {
  // The byte-order mark tells spreadsheets that the dashes in labels are UTF-8.
  saveBlob(new Blob(['\ufeff', ...chartTableOf(chart).map(csvLine)], { type: 'text/csv' }), `${fileNameOf(chart)}.csv`);
}

export function saveSvg(chart: Chart, figure: HTMLElement): void {
  const svg = chartSvgOf(chart, figure);
  if (svg) saveBlob(new Blob([svg], { type: 'image/svg+xml' }), `${fileNameOf(chart)}.svg`);
}

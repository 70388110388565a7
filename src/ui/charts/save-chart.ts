/** Saves a chart as an SVG image, or its numbers as CSV. */
import type { Chart } from '../../engine/analysis/charts/chart';
import { chartTableOf } from '../../engine/analysis/charts/chart-table';
import { csvLine } from '../../engine/formats/bytes/csv';
import { saveBlob } from '../state/files';

const PADDING = 16;
const LINE_HEIGHT = 18;
/** The properties that the page's style sheets set, and that a saved file must therefore carry itself. */
const PAINT = ['fill', 'stroke', 'font-size', 'font-weight', 'font-family'];

export function saveCsv(chart: Chart): void {
  // The byte-order mark tells spreadsheets that the dashes in labels are UTF-8.
  saveBlob(new Blob(['\ufeff', ...chartTableOf(chart).map(csvLine)], { type: 'text/csv' }), `${chart.id}.csv`);
}

function svgElement(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return element;
}

function paintedCopy(plot: Element): Element {
  const copy = plot.cloneNode(true) as Element;
  const originals = plot.querySelectorAll('*');
  for (const [place, element] of copy.querySelectorAll('*').entries()) {
    const style = getComputedStyle(originals[place]);
    element.removeAttribute('style');
    for (const property of PAINT)
      element.setAttribute(property, style.getPropertyValue(property).replace('rgba(0, 0, 0, 0)', 'none'));
  }
  const canvases = plot.querySelectorAll('canvas');
  for (const [place, holder] of copy.querySelectorAll('foreignObject').entries()) {
    const box = Object.fromEntries(['x', 'y', 'width', 'height'].map((key) => [key, holder.getAttribute(key) ?? 0]));
    const { opacity } = getComputedStyle(canvases[place].parentElement ?? plot);
    const appearance = { preserveAspectRatio: 'none', style: 'image-rendering: pixelated', opacity };
    holder.replaceWith(svgElement('image', { ...box, ...appearance, href: canvases[place].toDataURL() }));
  }
  for (const control of copy.querySelectorAll('.handle, .region')) control.remove();
  copy.removeAttribute('style');
  return copy;
}

/** The chart as it is drawn, with its title above, and its legend and basis below. */
export function saveSvg(chart: Chart, figure: HTMLElement): void {
  const plot = figure.querySelector('.plot svg.recharts-surface');
  if (!plot) return;
  const { width, height } = plot.getBoundingClientRect();
  const { color, backgroundColor } = getComputedStyle(figure);
  const legend = [...figure.querySelectorAll<HTMLElement>('.legend li')];
  const top = PADDING + LINE_HEIGHT;
  const lineAt = (line: number): number => top + height + LINE_HEIGHT * (line + 1);
  const size = { width: width + PADDING, height: lineAt(legend.length) + PADDING };
  const svg = svgElement('svg', {
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    fill: color,
    'font-family': 'Inter, Helvetica, Arial, sans-serif',
    'font-size': 11,
  });
  const drawing = paintedCopy(plot);
  drawing.setAttribute('y', String(top));
  svg.append(
    svgElement('rect', { ...size, fill: backgroundColor }),
    svgElement('text', { x: PADDING, y: PADDING + 8, 'font-size': 13, 'font-weight': 600 }, chart.title),
    drawing,
    ...legend.flatMap((entry, line) => {
      const swatch = getComputedStyle(entry, '::before');
      const [across, down] = [swatch.width, swatch.height].map(Number.parseFloat);
      const paint = {
        fill: swatch.backgroundColor,
        opacity: swatch.opacity,
        rx: entry.dataset.mark === 'dot' ? across : 0,
      };
      return [
        svgElement('rect', { x: PADDING, y: lineAt(line) - 4 - down / 2, width: across, height: down, ...paint }),
        svgElement('text', { x: PADDING + 20, y: lineAt(line) }, entry.textContent ?? ''),
      ];
    }),
    svgElement('text', { x: PADDING, y: lineAt(legend.length) }, chart.basis),
  );
  saveBlob(new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' }), `${chart.id}.svg`);
}

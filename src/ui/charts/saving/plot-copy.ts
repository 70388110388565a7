/**
 * Copies a plot from the page as plain SVG. The copy carries its own paint, and uses nothing that the converters from
 * SVG to PDF commonly lack: no style sheet, foreignObject, paint order or dominant baseline.
 */
import { lightCopyOf } from '../Bitmap';
import { type Attributes, svgElement } from './svg-element';

/** The elements that are copied, with the attributes that give their geometry. */
const GEOMETRY: Readonly<Record<string, readonly string[] | undefined>> = {
  g: [],
  path: ['d'],
  polygon: ['points'],
  line: ['x1', 'y1', 'x2', 'y2'],
  rect: ['x', 'y', 'width', 'height', 'rx'],
  text: ['x', 'y'],
};

/** The properties of paint, each with the value that a file need not state. */
const PAINT = {
  fill: '',
  'fill-opacity': '1',
  stroke: 'none',
  'stroke-opacity': '1',
  'stroke-width': '1',
  'stroke-dasharray': 'none',
  'stroke-linecap': 'butt',
  'stroke-linejoin': 'miter',
};
const LETTERING = { 'font-size': '', 'font-weight': '400', 'text-anchor': 'start' };

/** The parts of a plot that serve only the pointer or the keyboard. */
const CONTROLS = '.handle, .region, .recharts-tooltip-cursor';
const TRANSPARENT = 'rgba(0, 0, 0, 0)';

/** A bitmap is saved with at least this many pixels for each one of the page, as some viewers blur what they enlarge. */
const BITMAP_SCALE = 3;
/** How far the middle of a line of text is above its baseline, as a share of the font's size. */
const MIDDLE_OF_TEXT = 0.35;

function attributesOf(element: Element, names: readonly string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, element.getAttribute(name)]));
}

function propertiesOf(style: CSSStyleDeclaration, usual: Readonly<Record<string, string>>): Attributes {
  const entries = Object.keys(usual).map((name) => [name, style.getPropertyValue(name).replaceAll('px', '')]);
  return Object.fromEntries(entries.filter(([name, value]) => value !== usual[name]));
}

/** One element for each line of a text, and one more behind it for a halo. */
function copyText(text: Element, style: CSSStyleDeclaration, attributes: Attributes): SVGElement[] {
  const size = Number.parseFloat(style.fontSize);
  let y = Number(attributes.y) + (style.dominantBaseline === 'central' ? MIDDLE_OF_TEXT * size : 0);
  // A tspan has its own place across. Recharts puts each line in one, which it also moves down by some ems.
  const lines = text.children.length > 0 ? [...text.children] : [text];
  return lines.flatMap((line) => {
    y += size * Number.parseFloat(line.getAttribute('dy') ?? '0');
    const own = { ...attributes, ...propertiesOf(style, LETTERING), x: line.getAttribute('x'), y };
    const halo = style.stroke === 'none' ? [] : [{ ...own, 'stroke-linejoin': 'round' }];
    const letters = { ...own, stroke: null, 'stroke-width': null };
    return [...halo, letters].map((layer) => svgElement('text', layer, line.textContent ?? ''));
  });
}

function copyBitmap(holder: Element, opacity: string | undefined): SVGElement[] {
  const shown = holder.querySelector('canvas');
  if (!shown) return [];
  const box = attributesOf(holder, ['x', 'y', 'width', 'height']);
  const enlarged = (cells: number, pixels: unknown): number =>
    cells * Math.ceil((BITMAP_SCALE * Number(pixels)) / cells);
  const canvas = lightCopyOf(shown, enlarged(shown.width, box.width), enlarged(shown.height, box.height));
  const image = svgElement('image', { ...box, opacity, preserveAspectRatio: 'none' });
  image.setAttributeNS('http://www.w3.org/1999/xlink', 'xlink:href', canvas.toDataURL());
  return [image];
}

function copyOf(element: Element): SVGElement[] {
  const { localName } = element;
  const style = getComputedStyle(element);
  const opacity = style.opacity === '1' ? undefined : style.opacity;
  if (localName === 'foreignObject') return copyBitmap(element, opacity);
  const geometry = GEOMETRY[localName];
  if (!geometry || element.matches(CONTROLS) || style.fill === TRANSPARENT) return [];

  const placed = { ...attributesOf(element, [...geometry, 'transform']), opacity };
  if (localName === 'g') {
    const children = copyPlot(element);
    return opacity || element.hasAttribute('transform') ? [svgElement('g', placed, ...children)] : children;
  }
  const painted = { ...placed, ...propertiesOf(style, PAINT) };
  return localName === 'text' ? copyText(element, style, painted) : [svgElement(localName, painted)];
}

/** What is drawn inside `plot`, in the colours that the page has at this moment. */
export function copyPlot(plot: Element): SVGElement[] {
  return [...plot.children].flatMap(copyOf);
}

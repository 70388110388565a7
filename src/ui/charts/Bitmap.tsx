/** Draws a grid of tokens or categories on a canvas, in the colours of the current theme. */
import { type ReactNode, useLayoutEffect, useRef, useSyncExternalStore } from 'react';
import type { Thumbnail } from '../../engine/analysis/thumbnail';
import { colourOf } from './colour';

const DARK = '(prefers-color-scheme: dark)';

function watchTheme(onChange: () => void): () => void {
  const query = matchMedia(DARK);
  query.addEventListener('change', onChange);
  return () => query.removeEventListener('change', onChange);
}

const resolved = new Map<string, number[]>();

/** The red, green and blue that a colour of the style sheet has in the present theme. */
function channelsOf(colour: string, isDark: boolean): number[] {
  const key = `${colour} ${isDark}`;
  if (!resolved.has(key)) {
    const probe = document.body.appendChild(document.createElement('i'));
    probe.style.color = colour;
    resolved.set(key, (getComputedStyle(probe).color.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number));
    probe.remove();
  }
  return resolved.get(key) ?? [];
}

function pixelsOf({ rows, categories }: Thumbnail, width: number, isDark: boolean): ImageData {
  const image = new ImageData(width, rows.length);
  const highest = rows.reduce((most, row) => Math.max(most, ...row), 1);
  const ink = channelsOf('var(--text)', isDark);
  const palette = categories?.map(({ tone }) => [...channelsOf(colourOf(tone), isDark), tone === 'grammar' ? 64 : 255]);
  for (const [y, row] of rows.entries()) {
    for (const [x, value] of row.entries()) {
      image.data.set(palette?.[value] ?? ink, 4 * (y * width + x));
      if (!palette) image.data[4 * (y * width + x) + 3] = 15 + (204 * Math.max(0, value)) / highest;
    }
  }
  return image;
}

/** One pixel for each cell, stretched over its box. As shapes, a picture would be thousands of rectangles. */
export function Bitmap({ picture, columns }: { picture: Thumbnail; columns?: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const isDark = useSyncExternalStore(watchTheme, () => matchMedia(DARK).matches);
  const width = Math.max(1, columns ?? 0, ...picture.rows.map(({ length }) => length));
  useLayoutEffect(() => {
    canvas.current?.getContext('2d')?.putImageData(pixelsOf(picture, width, isDark), 0, 0);
  }, [picture, width, isDark]);
  return <canvas ref={canvas} className="bitmap" width={width} height={picture.rows.length} />;
}

/** Keeps the browser's frames short, by taking the layout of new content out of them. */
import { useLayoutEffect } from 'react';

/**
 * Lays the page out in the task that renders new content. Otherwise the next frame would lay out all that has come since
 * the last, in the one task that also handles a drag's input and paints.
 */
export function useEarlyLayout(content: unknown): void {
  useLayoutEffect(() => {
    if (content) document.body.getBoundingClientRect();
  }, [content]);
}

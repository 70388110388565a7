/** Hooks that decide when an outdated preview or size is dimmed or hidden. */
import { useEffect, useState } from 'react';
import type { BundleSize } from '../../engine/bundle/plans/plan';
import { usePreview } from './preview';

const GRACE_MILLISECONDS = 250;

/**
 * Whether to dim what is out of date. Most previews are replaced sooner, and dimming those would flicker and lay out
 * every chart again. The wait starts anew with each `answer`, since in a drag the preview is always a step behind and
 * yet keeps up. What has been dimmed stays so until it is current.
 */
export function useStale(isCurrent: boolean, answer: unknown): boolean {
  const [hasWaited, setHasWaited] = useState(false);
  if (isCurrent && hasWaited) setHasWaited(false);
  // biome-ignore lint/correctness/useExhaustiveDependencies: A new answer restarts the timer, which does not read it.
  useEffect(() => {
    if (isCurrent) return;
    const timer = setTimeout(() => setHasWaited(true), GRACE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [isCurrent, answer]);
  return hasWaited && !isCurrent;
}

/** The size of the design on screen. That of the one before stands in for a moment, and no longer. */
export function useSize(): BundleSize | undefined {
  const size = usePreview(({ sized }) => sized?.size);
  const isCurrent = usePreview(({ shown, sized }) => sized?.design === shown?.design);
  return useStale(isCurrent, size) ? undefined : size;
}

/** Hooks that decide when an outdated preview or size is dimmed or hidden. */
import { useEffect, useState } from 'react';
import type { BundleSize } from '../../engine/bundle/plans/plan';
import { usePreview } from './preview';

const GRACE_MILLISECONDS = 250;

/** Whether to dim what is out of date. Most previews are replaced sooner, and dimming those would flicker and cost a repaint. */
export function useStale(isCurrent: boolean): boolean {
  const [hasWaited, setHasWaited] = useState(false);
  useEffect(() => {
    if (isCurrent) return;
    const timer = setTimeout(() => setHasWaited(true), GRACE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      setHasWaited(false);
    };
  }, [isCurrent]);
  return hasWaited && !isCurrent;
}

/** The size of the design on screen. That of the one before stands in for a moment, and no longer. */
export function useSize(): BundleSize | undefined {
  const size = usePreview(({ sized }) => sized?.size);
  return useStale(usePreview(({ shown, sized }) => sized?.design === shown?.design)) ? undefined : size;
}

import { useEffect, useState } from 'react';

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

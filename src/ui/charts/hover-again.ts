/**
 * Keeps a tooltip true while a chart changes under a resting mouse. A plot works out what is pointed at only when the
 * mouse moves, so it would go on naming the old index, which now belongs to a mark somewhere else.
 */
import { type RefObject, useEffect } from 'react';

let mouse: Pick<MouseEvent, 'clientX' | 'clientY'> | undefined;

addEventListener('pointermove', ({ isTrusted, pointerType, clientX, clientY }) => {
  if (isTrusted) mouse = pointerType === 'touch' ? undefined : { clientX, clientY };
});

/** Repeats the mouse's last move to a part of a plot, whenever the plain data that places the plot's marks changes. */
export function useHoverAgain(
  part: RefObject<SVGElement | null>,
  type: 'mousemove' | 'pointermove',
  placement: object,
): void {
  const described = JSON.stringify(placement);
  // biome-ignore lint/correctness/useExhaustiveDependencies: The placement says when to repeat the move, which does not read it.
  useEffect(() => {
    if (mouse && part.current?.ownerSVGElement?.matches(':hover'))
      part.current.dispatchEvent(new PointerEvent(type, { ...mouse, bubbles: true }));
  }, [part, type, described]);
}

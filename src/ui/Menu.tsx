/** A button with a drop-down menu. The library that draws menus is large, so it is loaded when one is first opened. */
import { cloneElement, type KeyboardEvent, lazy, type ReactNode, startTransition, useState } from 'react';
import type { MenuProps } from './DropdownMenu';
import { Later } from './Later';

const DropdownMenu = lazy(() => import('./DropdownMenu'));

export function Menu(props: MenuProps): ReactNode {
  const [wasOpened, setWasOpened] = useState(false);
  // In a transition, the plain button stays until the menu is there to replace it.
  const open = (): void => startTransition(() => setWasOpened(true));
  const plainButton = cloneElement(props.trigger, {
    'aria-haspopup': 'menu',
    'aria-expanded': false,
    onClick: open,
    onKeyDown: ({ key }: KeyboardEvent) => key === 'ArrowDown' && open(),
  });
  return <Later>{wasOpened ? <DropdownMenu {...props} /> : plainButton}</Later>;
}

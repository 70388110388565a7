/** A drop-down menu, and the two-line text of its items. */
import * as Dropdown from '@radix-ui/react-dropdown-menu';
import type { ReactNode } from 'react';

interface MenuProps {
  readonly trigger: ReactNode;
  readonly align?: 'start' | 'end';
  /** A sentence above the items, on what they have in common. */
  readonly note?: string;
  readonly children: ReactNode;
}

export function Menu({ trigger, align = 'start', note, children }: MenuProps): ReactNode {
  return (
    <Dropdown.Root modal={false}>
      <Dropdown.Trigger asChild>{trigger}</Dropdown.Trigger>
      <Dropdown.Content className="menu" align={align} sideOffset={6} collisionPadding={8} tabIndex={0}>
        {note && <Dropdown.Label className="menu-note hint">{note}</Dropdown.Label>}
        {children}
      </Dropdown.Content>
    </Dropdown.Root>
  );
}

export function MenuText({ title, detail }: { title: string; detail: string }): ReactNode {
  return (
    <span className="menu-text">
      <strong>{title}</strong>
      <span>{detail}</span>
    </span>
  );
}

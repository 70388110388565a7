/** A title above a line of detail, as in the items of a menu. */
import type { ReactNode } from 'react';

export function MenuText({ title, detail }: { title: string; detail: string }): ReactNode {
  return (
    <span className="menu-text">
      <strong>{title}</strong>
      <span>{detail}</span>
    </span>
  );
}

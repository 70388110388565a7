/** The tooltip of a chart: a title, and lines of a name and a value. */
import type { ReactNode } from 'react';

export function Tip({ title, lines }: { title: string; lines: readonly (readonly [string, string])[] }): ReactNode {
  return (
    <div className="tip">
      <strong>{title}</strong>
      {lines.map(([name, value]) => (
        <p key={name}>
          <span>{name}</span> {value}
        </p>
      ))}
    </div>
  );
}

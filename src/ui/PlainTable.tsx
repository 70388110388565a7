import type { ReactNode } from 'react';

/** The heading of a column, with or without a tooltip that explains it. */
type Heading = string | { readonly text: string; readonly title: string };

interface PlainTableProps {
  readonly headings: readonly Heading[];
  readonly className?: string;
  /** The rows of the table's body. */
  readonly children: ReactNode;
}

/** A table in the page's plain style, with one row of headings. */
export function PlainTable({ headings, className, children }: PlainTableProps): ReactNode {
  const columns = headings.map((heading) =>
    typeof heading === 'string' ? { text: heading, title: undefined } : heading,
  );
  return (
    <table className={className ? `plain-table ${className}` : 'plain-table'}>
      <thead>
        <tr>
          {columns.map(({ text, title }) => (
            <th key={text} title={title}>
              {text}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

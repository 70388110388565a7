/** The controls for paging through rows: a field for the first row, and two arrows. */
import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { IndexField } from '../IndexField';

interface PagerProps {
  readonly first: number;
  readonly pageSize: number;
  readonly count: number;
  onChange(first: number): void;
}

export function Pager({ first, pageSize, count, onChange }: PagerProps): ReactNode {
  return (
    <span className="pager">
      <IndexField label="Go to row" value={first} count={count} onChange={onChange} />
      <button
        type="button"
        className="button quiet icon"
        aria-label="Previous rows"
        disabled={first === 0}
        onClick={() => onChange(Math.max(0, first - pageSize))}
      >
        <ChevronLeft />
      </button>
      <button
        type="button"
        className="button quiet icon"
        aria-label="Next rows"
        disabled={first + pageSize >= count}
        onClick={() => onChange(first + pageSize)}
      >
        <ChevronRight />
      </button>
    </span>
  );
}

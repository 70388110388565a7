/** The results of a search of Help. */
import type { ReactNode } from 'react';
import { countOf } from '../../engine/settings/numbers';
import type { SearchList } from '../search/SearchField';
import { excerptPieces, type HelpEntry } from './search-help';

interface HelpResultsProps {
  readonly query: string;
  readonly results: readonly HelpEntry[];
  readonly list: SearchList<HelpEntry>;
}

function Excerpt({ text, query }: { text: string; query: string }): ReactNode {
  const pieces = excerptPieces(text, query).map((piece, place) => ({ piece, place }));
  return (
    <p className="hint">{pieces.map(({ piece, place }) => (place % 2 ? <mark key={place}>{piece}</mark> : piece))}</p>
  );
}

export function HelpResults({ query, results, list }: HelpResultsProps): ReactNode {
  return (
    <>
      <p role="status" className={results.length > 0 ? 'unseen' : 'nothing-found'}>
        {results.length > 0
          ? countOf(results.length, 'result')
          : `Nothing has every word of "${query}". Try fewer words.`}
      </p>
      {results.length > 0 && (
        <div {...list.listProps} className="help-results">
          {results.map((entry) => (
            <div
              key={`${entry.context} ${entry.title} ${entry.text}`}
              {...list.optionProps(entry)}
              className="search-option"
            >
              <strong>{entry.title}</strong> <span className="hint">{entry.context}</span>
              <Excerpt text={entry.text} query={query} />
            </div>
          ))}
        </div>
      )}
    </>
  );
}

/** The Help dialog: the manual with its contents and its search, and a page for each setting. */
import './Manual.css';
import { ArrowLeft } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Dialog } from '../Dialog';
import { SearchField, useSearchList } from '../search/SearchField';
import { useDraft } from '../state/design';
import { Contents } from './Contents';
import { HelpResults } from './HelpResults';
import { ManualText } from './ManualText';
import { PAGE_GROUPS, PAGES } from './pages';
import { GoToPlace, type HelpPlace } from './place';
import { SettingHelp } from './SettingHelp';
import { searchHelp } from './search-help';
import { topicAt } from './setting-topics';

const CONTENTS: HelpPlace = { view: 'contents' };

function Pages({ shown, goTo }: { shown?: string; goTo(place: HelpPlace): void }): ReactNode {
  return (
    <nav aria-label="Pages">
      <button type="button" onClick={() => goTo(CONTENTS)}>
        Contents
      </button>
      {PAGE_GROUPS.map(({ title: group, pages }) => (
        <div key={group} className="page-group">
          <h3>{group}</h3>
          {pages.map(({ file, title }) => (
            <button
              key={file}
              type="button"
              aria-current={file === shown && 'page'}
              onClick={() => goTo({ view: 'page', file })}
            >
              {title}
            </button>
          ))}
        </div>
      ))}
    </nav>
  );
}

/** `setting` is the path of the setting at which Help opens. Without one it opens at its contents. */
export default function Manual({ setting, onClose }: { setting?: string; onClose(): void }): ReactNode {
  const [visited, setVisited] = useState((): HelpPlace[] => {
    const topic = setting && topicAt(setting, useDraft.getState().draft.kind);
    return [topic ? { view: 'setting', topic } : CONTENTS];
  });
  const [query, setQuery] = useState('');
  const visit = (places: HelpPlace[]): void => {
    setVisited(places);
    setQuery('');
  };
  const goTo = (next: HelpPlace): void => visit([...visited, next]);
  const place = visited[visited.length - 1];
  const page = place.view === 'page' ? PAGES.find(({ file }) => file === place.file) : undefined;
  const results = searchHelp(query);
  const list = useSearchList({ label: 'Results', groups: [results], onChoose: (entry) => goTo(entry.place) });

  const field = useRef<HTMLInputElement>(null);
  const article = useRef<HTMLElement>(null);
  useEffect(() => {
    const current = visited[visited.length - 1];
    (current.view === 'contents' ? field : article).current?.focus();
    article.current?.scrollTo(0, 0);
    if (current.view === 'page' && current.anchor)
      article.current?.querySelector(`#${CSS.escape(current.anchor)}`)?.scrollIntoView();
  }, [visited]);

  const tools = (
    <>
      <button
        type="button"
        className="button quiet icon"
        title="Back"
        aria-label="Back"
        disabled={visited.length === 1}
        onClick={() => visit(visited.slice(0, -1))}
      >
        <ArrowLeft />
      </button>
      <SearchField
        {...list.fieldProps}
        ref={field}
        label="Search Help"
        placeholder="Search settings and pages"
        value={query}
        onQuery={setQuery}
      />
    </>
  );
  const isSearching = query.trim() !== '';
  return (
    <Dialog title="Help" className="manual" tools={tools} onClose={onClose}>
      {isSearching && <HelpResults query={query} results={results} list={list} />}
      <div className="manual-body" hidden={isSearching}>
        {place.view !== 'contents' && <Pages shown={page?.file} goTo={goTo} />}
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs the focus here to scroll the page */}
        <article ref={article} tabIndex={0} aria-label={page?.title ?? 'Help'}>
          <GoToPlace value={goTo}>
            {place.view === 'contents' && <Contents />}
            {place.view === 'setting' && <SettingHelp topic={place.topic} />}
            {page && <ManualText file={page.file} text={page.text} />}
          </GoToPlace>
        </article>
      </div>
    </Dialog>
  );
}

/** The dialog that shows the manual. */
import './Manual.css';
import { X } from 'lucide-react';
import {
  type ComponentProps,
  createContext,
  type MouseEvent,
  type ReactNode,
  use,
  useEffect,
  useRef,
  useState,
} from 'react';
import { OutsideLink, Prose } from './Prose';
import { imageAt, PAGES } from './pages';

interface Place {
  readonly file: string;
  readonly anchor?: string;
}

function Picture({ src = '', alt }: ComponentProps<'img'>): ReactNode {
  return <img src={imageAt(src)} alt={alt} />;
}

const GoTo = createContext((_file: string, _anchor?: string): void => {});

function Link({ href = '', children }: ComponentProps<'a'>): ReactNode {
  const goTo = use(GoTo);
  if (href.startsWith('https:')) return <OutsideLink href={href}>{children}</OutsideLink>;
  const [file, anchor] = href.split('#');
  // The other files of the repository are not in the page.
  if (file && !PAGES.some((page) => page.file === file)) return children;
  const follow = (event: MouseEvent): void => {
    event.preventDefault();
    goTo(file, anchor);
  };
  return (
    <a href={`#/${href}`} onClick={follow}>
      {children}
    </a>
  );
}

const ELEMENTS = { a: Link, img: Picture };

export default function Manual({ firstPage, onClose }: { firstPage: string; onClose(): void }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const article = useRef<HTMLElement>(null);
  const [place, setPlace] = useState<Place>({ file: firstPage });
  const page = PAGES.find(({ file }) => file === place.file) ?? PAGES[0];
  useEffect(() => {
    if (!dialog.current?.open) dialog.current?.showModal();
    article.current?.focus();
    article.current?.scrollTo(0, 0);
    if (place.anchor) article.current?.querySelector(`#${CSS.escape(place.anchor)}`)?.scrollIntoView();
  }, [place]);

  return (
    <dialog ref={dialog} className="manual" aria-label="Manual" onClose={onClose}>
      <div className="manual-bar">
        <strong>Manual</strong>
        <select
          className="text-input"
          aria-label="Page"
          value={page.file}
          onChange={({ target }) => setPlace({ file: target.value })}
        >
          {PAGES.map(({ file, title }) => (
            <option key={file} value={file}>
              {title}
            </option>
          ))}
        </select>
        <button
          type="button"
          className="button quiet icon"
          aria-label="Close the manual"
          onClick={() => dialog.current?.close()}
        >
          <X />
        </button>
      </div>
      <nav aria-label="Pages">
        {PAGES.map(({ file, title }) => (
          <button
            key={file}
            type="button"
            aria-current={file === page.file && 'page'}
            onClick={() => setPlace({ file })}
          >
            {title}
          </button>
        ))}
      </nav>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs the focus here to scroll the page */}
      <article ref={article} tabIndex={0} aria-label={page.title}>
        <GoTo value={(file, anchor) => setPlace({ file: file || page.file, anchor })}>
          <Prose key={page.file} text={page.text} elements={ELEMENTS} />
        </GoTo>
      </article>
    </dialog>
  );
}

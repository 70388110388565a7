/** Draws Markdown from the manual, with links that stay inside Help. */
import { type ComponentProps, createContext, type MouseEvent, memo, type ReactNode, use } from 'react';
import { OutsideLink, Prose } from './Prose';
import { imageAt, PAGES } from './pages';
import { GoToPlace } from './place';

/** The page that a link which is only an anchor leads into. */
const OwnFile = createContext('');

export function ManualLink({ href = '', children, className }: ComponentProps<'a'>): ReactNode {
  const [goTo, ownFile] = [use(GoToPlace), use(OwnFile)];
  if (href.startsWith('https:')) return <OutsideLink href={href}>{children}</OutsideLink>;
  const [file, anchor] = href.split('#');
  // The other files of the repository are not in the page.
  if (file && !PAGES.some((page) => page.file === file)) return children;
  const follow = (event: MouseEvent): void => {
    event.preventDefault();
    goTo({ view: 'page', file: file || ownFile, anchor });
  };
  return (
    <a href={`#/${href}`} className={className} onClick={follow}>
      {children}
    </a>
  );
}

function Picture({ src = '', alt }: ComponentProps<'img'>): ReactNode {
  return <img src={imageAt(src)} alt={alt} />;
}

const ELEMENTS = { a: ManualLink, img: Picture };

/** `text` is all or part of the page in `file`. */
export const ManualText = memo(function ManualText({ file, text }: { file: string; text: string }): ReactNode {
  return (
    <OwnFile value={file}>
      <Prose key={file} text={text} elements={ELEMENTS} />
    </OwnFile>
  );
});

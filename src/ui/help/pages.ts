/** The manual, which is built into the page from `docs/`, in the order of the README's table. */
import readme from '../../../README.md?raw';

const FOLDER = '../../../docs/';
const texts = import.meta.glob<string>('../../../docs/*.md', { query: '?raw', import: 'default', eager: true });
const images = import.meta.glob<string>('../../../docs/*.png', { query: '?url', import: 'default', eager: true });

export interface Page {
  readonly file: string;
  readonly title: string;
  readonly text: string;
}

export const PAGES: readonly Page[] = Array.from(
  readme.matchAll(/^\| \[(.+?)\]\(docs\/(.+?)\)/gm),
  ([, title, file]) => ({
    file,
    title,
    text: texts[FOLDER + file],
  }),
);

export const imageAt = (path: string): string | undefined => images[FOLDER + path];

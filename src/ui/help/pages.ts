/** The manual, which is built into the page from `docs/`, in the groups and the order of the README's tables. */
import readme from '../../../README.md?raw';

const FOLDER = '../../../docs/';
const texts = import.meta.glob<string>('../../../docs/*.md', { query: '?raw', import: 'default', eager: true });
const images = import.meta.glob<string>('../../../docs/*.png', { query: '?url', import: 'default', eager: true });

export interface Page {
  readonly file: string;
  readonly title: string;
  /** The README's heading above the page, and its few words on what the page is about. */
  readonly group: string;
  readonly topic: string;
  readonly text: string;
}

/** The pages under one heading of the README. */
export interface PageGroup {
  readonly title: string;
  readonly pages: readonly Page[];
}

function groupOf(section: string): PageGroup {
  const [group] = section.split(/\r?\n/, 1);
  const rows = section.matchAll(/^\| \[(.+?)\]\(docs\/(.+?)\) \| (.+) \|/gm);
  const pages = Array.from(rows, ([, title, file, topic]) => ({
    file,
    title,
    group,
    topic,
    text: texts[FOLDER + file],
  }));
  return { title: group, pages };
}

export const PAGE_GROUPS: readonly PageGroup[] = readme.split(/^### /m).slice(1).map(groupOf);

export const PAGES: readonly Page[] = PAGE_GROUPS.flatMap(({ pages }) => pages);

export const imageAt = (path: string): string | undefined => images[FOLDER + path];

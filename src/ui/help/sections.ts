/** Cuts the manual into its sections and their passages, for the search and for the help on a setting. */
import { anchorOf } from './anchor';
import { PAGES, type Page } from './pages';

export interface ManualSection {
  readonly page: Page;
  readonly heading: string;
  /** The anchor of the heading. The opening of a page has none. */
  readonly anchor?: string;
  /** The section's paragraphs, lists and tables, as Markdown. Blocks of code are left out. */
  readonly passages: readonly string[];
}

function sectionsOf(page: Page): ManualSection[] {
  const prose = page.text.replaceAll('\r\n', '\n').replace(/^ *```[\s\S]*?^ *```$/gm, '');
  return prose
    .split(/^#+ /m)
    .slice(1)
    .map((text, place) => {
      const [heading, ...passages] = text.trim().split(/\n{2,}/);
      return { page, heading, anchor: place > 0 ? anchorOf(heading) : undefined, passages };
    });
}

/** The reference of the settings is left out, since Help has a page for each setting. */
export const MANUAL_SECTIONS: readonly ManualSection[] = PAGES.filter(({ file }) => file !== 'settings.md').flatMap(
  sectionsOf,
);

export const titleOfSection = ({ page, heading, anchor }: ManualSection): string =>
  anchor ? `${page.title} › ${heading}` : page.title;

/** The words of some Markdown, on one line. */
export function plainTextOf(markdown: string): string {
  return markdown
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/^\|[-| :]+\|$|[`*]/gm, '')
    .replace(/(\s*\|)+\s*/g, ' · ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The pieces of Markdown that cards are made of. */
import { version } from '../../../../package.json';

/** A bare pipe would end the cell, even inside backticks, and a line break would end the row. */
const tableCell = (text: string): string => text.replaceAll('|', '\\|').replace(/[\r\n]+/g, ' ');

export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.map(tableCell).join(' | ')} |`);
  return lines.join('\n');
}

/** A user's text, which stays text: every character that Markdown or HTML gives a meaning is written as an entity. */
export function plainText(text: string): string {
  return text.replace(/[^\p{L}\p{N} ]/gu, (character) => `&#${character.codePointAt(0)};`);
}

export function codeBlock(language: string, lines: readonly string[]): string {
  return [`\`\`\`${language}`, ...lines, '```'].join('\n');
}

/** Joins the blocks that are present, with a blank line between. */
export function markdownDocument(blocks: readonly (string | false)[]): string {
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

export function regenerateSection(flags = ''): string {
  const commands = ['tokenloom verify .', `tokenloom generate design.json --output-dir ../copy${flags}`];
  return `## Check it, or make it again\n\nTokenloom ${version} wrote this bundle.\n\n${codeBlock('sh', commands)}`;
}

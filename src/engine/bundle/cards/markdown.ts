/** The pieces of Markdown that cards are made of. */

export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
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
  return `## Check it, or make it again\n\n${codeBlock('sh', commands)}`;
}

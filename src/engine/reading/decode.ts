/** The encoding that a file's first bytes give away. Files of settings and numbers begin with ASCII. */
export function detectEncoding(start: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (start.length < 2) return 'utf-8';
  const [first, second] = start;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a file, without its byte-order mark and with every kind of line ending as `\n`. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(detectEncoding(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

/** The same for a file with words in it, which older spreadsheets save in a code page. */
export function decodeLegacyText(bytes: Uint8Array): { text: string; isLegacy: boolean } {
  try {
    new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
    return { text: decodeText(bytes), isLegacy: false };
  } catch {
    // Streaming avoids a shortcut in some Node versions, which reads this code page as Latin-1.
    const text = new TextDecoder('windows-1252').decode(bytes, { stream: true });
    return { text: text.replace(/\r\n?/g, '\n'), isLegacy: true };
  }
}

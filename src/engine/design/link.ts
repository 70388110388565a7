/** A design in a URL's fragment: `#design=`, then its JSON, deflated with zlib's checksum, in URL-safe base64. */
import { formatBytes } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { type Design, type OpenedDesign, openDesignQuickly } from './design';

export const LINK_PREFIX = '#design=';
/** Browsers take links of a megabyte or two. */
const MAX_LINK_LENGTH = 500_000;
const MAX_JSON_BYTES = 10_000_000;

function tooLarge(): InputError {
  return new InputError({
    cause: `A link holds up to ${formatBytes(MAX_LINK_LENGTH)}, or ${formatBytes(MAX_JSON_BYTES)} unpacked, and this design is larger.`,
    fix: 'Share it as a file.',
  });
}

async function transformed(input: Blob, stream: CompressionStream | DecompressionStream): Promise<Blob> {
  const reader = input.stream().pipeThrough(stream).getReader();
  const chunks: BlobPart[] = [];
  let bytes = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    bytes += next.value.length;
    if (bytes > MAX_JSON_BYTES) throw tooLarge();
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

export async function fragmentOf(design: Design): Promise<string> {
  const json = new Blob([JSON.stringify(design)]);
  if (json.size > MAX_JSON_BYTES) throw tooLarge();
  const packed = new Uint8Array(await (await transformed(json, new CompressionStream('deflate'))).arrayBuffer());
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  const fragment = LINK_PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (fragment.length > MAX_LINK_LENGTH) throw tooLarge();
  return fragment;
}

async function settingsIn(fragment: string): Promise<unknown> {
  // Mail wraps long lines, and a link at the end of a sentence takes its punctuation along.
  const text = decodeURIComponent(fragment.slice(LINK_PREFIX.length)).replace(/[^\w-]/g, '');
  const packed = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  return JSON.parse(await (await transformed(new Blob([packed]), new DecompressionStream('deflate'))).text());
}

export async function openFragment(fragment: string): Promise<OpenedDesign> {
  if (fragment.length > MAX_LINK_LENGTH) throw tooLarge();
  const settings = await settingsIn(fragment).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw new InputError({
      cause: 'The link is damaged, or was cut short.',
      fix: 'Ask for it again, and copy all of it.',
    });
  });
  return openDesignQuickly(settings);
}

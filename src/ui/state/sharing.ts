/** Copies a design as a link or a shell command, and opens the links that the page is given. */
import type { Design } from '../../engine/design/design';
import { describeWithLabels } from '../../engine/design/labels';
import { fragmentOf, LINK_PREFIX, openFragment } from '../../engine/design/link';
import { shellCommandOf } from '../../engine/design/shell-command';
import { messageOf } from '../../engine/settings/message-text';
import { replaceKeepingWork } from './kept-designs';
import { notify } from './notices';
import { mayRun } from './trust';
import { backToDesign } from './view';

async function copy(what: string, text: string, advice: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify('success', `Copied the ${what}`, [advice]);
  } catch {
    notify('error', `This browser did not let the page copy. Copy the ${what} from here`, [text]);
  }
}

export async function copyLink(design: Design): Promise<void> {
  try {
    const { href } = new URL(await fragmentOf(design), location.href);
    await copy('link', href, 'It holds the whole design, and opens wherever this address can be reached.');
  } catch (error) {
    notify('error', 'No link was made', [messageOf(error)]);
  }
}

export function copyCommand(design: Design): Promise<void> {
  return copy('command', shellCommandOf(design, mayRun(design)), 'In a clone, put npx before tokenloom.');
}

async function openLink(): Promise<void> {
  const fragment = location.hash;
  if (!fragment.startsWith(LINK_PREFIX)) return;
  // Otherwise a reload would open the link again, over the changes made since.
  history.replaceState(null, '', location.pathname + location.search);
  try {
    const { design, warnings } = await openFragment(fragment);
    backToDesign();
    const isKept = replaceKeepingWork(design, 'Before a link was opened');
    const wayBack = `Undo brings back your last design.${isKept ? ' The one that this replaced is also under Open, in Saved designs.' : ''}`;
    notify('success', 'Opened the link', [...warnings.map(describeWithLabels), wayBack]);
  } catch (error) {
    notify('error', 'The link was not opened', [...messageOf(error).split('\n'), 'Your design is unchanged.']);
  }
}

export function followLinks(): void {
  window.addEventListener('hashchange', openLink);
  void openLink();
}

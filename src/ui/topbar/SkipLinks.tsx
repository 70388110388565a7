/** The first stops of the Tab key, which pass over the top bar and the form. Each shows only while it has the focus. */
import type { MouseEvent, ReactNode } from 'react';

const TARGETS = { preview: 'Skip to the preview', settings: 'Skip to the settings' };

/** The address stays as it is, since its fragment is where a shared design arrives. */
function skip(event: MouseEvent<HTMLAnchorElement>): void {
  event.preventDefault();
  document.querySelector<HTMLElement>(event.currentTarget.hash)?.focus();
}

export function SkipLinks(): ReactNode {
  return Object.entries(TARGETS).map(([id, text]) => (
    <a key={id} className="skip-link button primary" href={`#${id}`} onClick={skip}>
      {text}
    </a>
  ));
}
